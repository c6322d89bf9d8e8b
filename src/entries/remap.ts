/**
 * Everything that json-remap-engine exports.
 *
 * @example
 * import { createRemoveRule, runTransformer } from "tamis/remap";
 * runTransformer({ a: 1, b: 2 }, [createRemoveRule("$.b")]).document; // { a: 1 }
 * @module
 */

export {
  createMoveRule,
  createRemoveRule,
  createRenameRule,
  createReplaceRule,
  generateRuleId,
} from "../compat/remap/builders.ts";
export {
  defaultToonOptions,
  type EncodeOptions,
  encodeToToon,
  formatPatch,
  OutputEncoding,
  OutputEncodingDescription,
} from "../compat/remap/output.ts";
export {
  analysisPathToJsonPath,
  analysisPathToPointer,
  getValueAtPointerSafe,
  pointerExists,
  pointerToAnalysisPath,
  simpleJsonPathToPointer,
} from "../compat/remap/pointers.ts";
export { runTransformer } from "../compat/remap/transformer.ts";
export type {
  JsonPatchOperation,
  MoveRule,
  Op,
  RemoveRule,
  RenameRule,
  ReplaceRule,
  Rule,
  RuleDiagnostic,
  RuleOperationDiagnostic,
  TransformerResult,
} from "../compat/remap/types.ts";
export { decodeToken as decodePointerToken, encodeToken as encodePointerToken } from "../value/pointer.ts";
