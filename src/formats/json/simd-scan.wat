;; Finds where plain JSON in UTF-8 can be cut, 64 bytes at a time: see simd-scan.ts, which is its only caller.
;; A mask has one bit for each byte of a block, and the lowest is that of the first byte.
(module
  (import "scan" "memory" (memory 1))

  ;; How many keys come before the last end.
  (global $keys (export "keys") (mut i32) (i32.const 0))
  ;; Whether some number has an exponent or 16 characters, so that a double may round it.
  (global $hasLongNumber (export "hasLongNumber") (mut i32) (i32.const 0))

  ;; The mask of the block's bytes that have this value in these bits.
  (func $matching (param $block i32) (param $value i32) (param $bits i32) (result i64)
    (local $values v128) (local $kept v128)
    (local.set $values (i8x16.splat (local.get $value)))
    (local.set $kept (i8x16.splat (local.get $bits)))
    (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $values) (v128.and (local.get $kept) (v128.load offset=48 (local.get $block))))))
    (i64.shl (i64.const 16))
    (i64.or (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $values) (v128.and (local.get $kept) (v128.load offset=32 (local.get $block)))))))
    (i64.shl (i64.const 16))
    (i64.or (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $values) (v128.and (local.get $kept) (v128.load offset=16 (local.get $block)))))))
    (i64.shl (i64.const 16))
    (i64.or (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $values) (v128.and (local.get $kept) (v128.load (local.get $block))))))))

  (func $equal (param $block i32) (param $byte i32) (result i64)
    (call $matching (local.get $block) (local.get $byte) (i32.const 0xff)))

  ;; An ASCII letter in either case. The brackets [ and {, and ] and }, differ in the same bit.
  (func $eitherCase (param $block i32) (param $upper i32) (result i64)
    (call $matching (local.get $block) (local.get $upper) (i32.const 0xdf)))

  ;; What counts outside all brackets: a comma between members, and between records all but commas and white space.
  (func $betweenItems (param $block i32) (param $strings i64) (param $areRecords i32) (result i64)
    (local $commas i64)
    (local.set $commas (call $without (call $equal (local.get $block) (i32.const 0x2c)) (local.get $strings)))
    (if (i32.eqz (local.get $areRecords)) (then (return (local.get $commas))))
    (call $without
      (i64.xor (local.get $commas) (i64.const -1))
      (i64.or (call $equal (local.get $block) (i32.const 0x20)) (call $matching (local.get $block) (i32.const 0) (i32.const 0xe0)))))

  (func $count (param $mask i64) (result i32)
    (i32.wrap_i64 (i64.popcnt (local.get $mask))))

  (func $lowestBit (param $mask i64) (result i64)
    (i64.and (local.get $mask) (i64.sub (i64.const 0) (local.get $mask))))

  (func $without (param $mask i64) (param $other i64) (result i64)
    (i64.and (local.get $mask) (i64.xor (local.get $other) (i64.const -1))))

  (func $overlap (param $mask i64) (param $other i64) (result i32)
    (i64.ne (i64.and (local.get $mask) (local.get $other)) (i64.const 0)))

  ;; Moves each bit on to the next byte. The first byte gets the last bit of the block before.
  (func $following (param $mask i64) (param $before i64) (result i64)
    (i64.or (i64.shl (local.get $mask) (i64.const 1)) (i64.shr_u (local.get $before) (i64.const 63))))

  ;; The backslashes that start an escape, and so are not escaped themselves.
  (func $escapes (param $backslashes i64) (param $escapesBefore i64) (result i64)
    (local $escapes i64) (local $bit i64)
    (local.set $backslashes (call $without (local.get $backslashes) (i64.shr_u (local.get $escapesBefore) (i64.const 63))))
    (block $done
      (loop $next
        (br_if $done (i64.eqz (local.get $backslashes)))
        (local.set $bit (call $lowestBit (local.get $backslashes)))
        (local.set $escapes (i64.or (local.get $escapes) (local.get $bit)))
        (local.set $backslashes (call $without (local.get $backslashes) (i64.mul (local.get $bit) (i64.const 3))))
        (br $next)))
    (local.get $escapes))

  ;; The bytes from each opening quote up to its closing one: those at or after an odd number of quotes.
  (func $strings (param $quotes i64) (param $stringsBefore i64) (result i64)
    (local.set $quotes (i64.xor (local.get $quotes) (i64.shl (local.get $quotes) (i64.const 1))))
    (local.set $quotes (i64.xor (local.get $quotes) (i64.shl (local.get $quotes) (i64.const 2))))
    (local.set $quotes (i64.xor (local.get $quotes) (i64.shl (local.get $quotes) (i64.const 4))))
    (local.set $quotes (i64.xor (local.get $quotes) (i64.shl (local.get $quotes) (i64.const 8))))
    (local.set $quotes (i64.xor (local.get $quotes) (i64.shl (local.get $quotes) (i64.const 16))))
    (local.set $quotes (i64.xor (local.get $quotes) (i64.shl (local.get $quotes) (i64.const 32))))
    (i64.xor (local.get $quotes) (i64.shr_s (local.get $stringsBefore) (i64.const 63))))

  ;; Whether 16 bits in a row are set, counting those at the end of the block before.
  (func $hasRunOf16 (param $mask i64) (param $before i64) (result i32)
    (local $across i64)
    (local.set $across (i64.add
      (i64.clz (i64.xor (local.get $before) (i64.const -1)))
      (i64.ctz (i64.xor (local.get $mask) (i64.const -1)))))
    (local.set $mask (i64.and (local.get $mask) (i64.shr_u (local.get $mask) (i64.const 1))))
    (local.set $mask (i64.and (local.get $mask) (i64.shr_u (local.get $mask) (i64.const 2))))
    (local.set $mask (i64.and (local.get $mask) (i64.shr_u (local.get $mask) (i64.const 4))))
    (i32.or
      (call $overlap (local.get $mask) (i64.shr_u (local.get $mask) (i64.const 8)))
      (i64.ge_u (local.get $across) (i64.const 16))))

  ;; How many UTF-16 units these bytes of a block make. A character's later bytes make none, and four bytes make two.
  (func $units (param $block i32) (param $bytes i64) (result i32)
    (if (i32.eqz (i8x16.bitmask (v128.or
          (v128.or (v128.load (local.get $block)) (v128.load offset=16 (local.get $block)))
          (v128.or (v128.load offset=32 (local.get $block)) (v128.load offset=48 (local.get $block))))))
      (then (return (call $count (local.get $bytes)))))
    (i32.add
      (call $count (call $without (local.get $bytes) (call $matching (local.get $block) (i32.const 0x80) (i32.const 0xc0))))
      (call $count (i64.and (local.get $bytes) (call $matching (local.get $block) (i32.const 0xf0) (i32.const 0xf0))))))

  ;; Reads the memory's first $length bytes, which spaces follow up to the end of their block. It writes where members
  ;; or records end, in UTF-16 units, from $ends on. It gives their number, or -1 for text that it leaves to scan.ts.
  (func (export "scan") (param $length i32) (param $ends i32) (param $areRecords i32) (param $room i32) (result i32)
    (local $block i32) (local $count i32) (local $depth i32) (local $unitsBefore i32) (local $keysBefore i32)
    (local $backslashes i64) (local $escapes i64) (local $escapesBefore i64) (local $strings i64)
    (local $digits i64) (local $digitsBefore i64)
    (local $colons i64) (local $openers i64) (local $closers i64)
    ;; What is left of the block, the byte at hand, and the bytes before an end.
    (local $rest i64) (local $bit i64) (local $passed i64)
    (global.set $keys (i32.const 0))
    (global.set $hasLongNumber (i32.const 0))
    (loop $nextBlock
      (local.set $backslashes (call $equal (local.get $block) (i32.const 0x5c)))
      (local.set $escapesBefore (local.get $escapes))
      (local.set $escapes (call $escapes (local.get $backslashes) (local.get $escapesBefore)))
      (local.set $strings (call $strings
        (call $without
          (call $equal (local.get $block) (i32.const 0x22))
          (call $following (local.get $escapes) (local.get $escapesBefore)))
        (local.get $strings)))

      ;; Outside strings, a slash may start a comment, and a backslash escapes nothing.
      (if (call $overlap
            (i64.or (local.get $backslashes) (call $equal (local.get $block) (i32.const 0x2f)))
            (i64.xor (local.get $strings) (i64.const -1)))
        (then (return (i32.const -1))))

      (local.set $colons (call $without (call $equal (local.get $block) (i32.const 0x3a)) (local.get $strings)))
      ;; These take in the point, and the signs ; < = > and ?, which are errors here.
      (local.set $digitsBefore (local.get $digits))
      (local.set $digits (call $without
        (i64.or (call $matching (local.get $block) (i32.const 0x30) (i32.const 0xf0)) (call $equal (local.get $block) (i32.const 0x2e)))
        (i64.or (local.get $strings) (local.get $colons))))
      (if (i32.or
            (call $hasRunOf16 (local.get $digits) (local.get $digitsBefore))
            (call $overlap
              (call $following (local.get $digits) (local.get $digitsBefore))
              (call $eitherCase (local.get $block) (i32.const 0x45))))
        (then (global.set $hasLongNumber (i32.const 1))))

      (local.set $openers (call $without (call $eitherCase (local.get $block) (i32.const 0x5b)) (local.get $strings)))
      (local.set $closers (call $without (call $eitherCase (local.get $block) (i32.const 0x5d)) (local.get $strings)))

      (local.set $rest (i64.const -1))
      (block $blockDone
        (loop $nextByte
          (local.set $bit (call $lowestBit (i64.and
            (local.get $rest)
            (i64.or
              (i64.or (local.get $openers) (local.get $closers))
              (if (result i64) (local.get $depth)
                (then (i64.const 0))
                (else (call $betweenItems (local.get $block) (local.get $strings) (local.get $areRecords))))))))
          (br_if $blockDone (i64.eqz (local.get $bit)))
          (local.set $rest (i64.mul (local.get $bit) (i64.const -2)))

          (if (call $overlap (local.get $bit) (local.get $openers))
            (then
              (local.set $depth (i32.add (local.get $depth) (i32.const 1)))
              (br_if $nextByte (i32.le_s (local.get $depth) (local.get $room)))
              (return (i32.const -1))))
          (if (call $overlap (local.get $bit) (local.get $closers))
            (then
              ;; The container itself ends here.
              (if (i32.eqz (local.get $depth)) (then (return (i32.const -1))))
              (local.set $depth (i32.sub (local.get $depth) (i32.const 1)))
              (br_if $nextByte (i32.or (local.get $depth) (i32.eqz (local.get $areRecords))))
              (local.set $passed (i64.xor (local.get $rest) (i64.const -1))))
            (else
              ;; This record is no container.
              (if (local.get $areRecords) (then (return (i32.const -1))))
              ;; Of the commas between members, only the last is kept.
              (local.set $count (i32.const 0))
              (local.set $passed (i64.sub (local.get $bit) (i64.const 1)))))

          (i32.store
            (i32.add (local.get $ends) (i32.shl (local.get $count) (i32.const 2)))
            (i32.add (local.get $unitsBefore) (call $units (local.get $block) (local.get $passed))))
          (local.set $count (i32.add (local.get $count) (i32.const 1)))
          (global.set $keys (i32.add (local.get $keysBefore) (call $count (i64.and (local.get $colons) (local.get $passed)))))
          (br $nextByte)))

      (local.set $keysBefore (i32.add (local.get $keysBefore) (call $count (local.get $colons))))
      (local.set $unitsBefore (i32.add (local.get $unitsBefore) (call $units (local.get $block) (i64.const -1))))
      (local.set $block (i32.add (local.get $block) (i32.const 64)))
      (br_if $nextBlock (i32.lt_u (local.get $block) (local.get $length))))
    (local.get $count)))
