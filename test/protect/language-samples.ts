/**
 * Model-written samples. What has to be hidden is marked as `⟦kind:value⟧`, and all else has to stay. `keys` are those
 * of a name, a phone, an address, a date of birth, a password, a national number and an email address, in that order.
 */
export interface Sample {
  keys: string[];
  name: string;
  address: string;
  /** A key and its value, which are harmless. */
  harmless: [string, string];
  texts: string[];
}

const sample = (keys: string, name: string, address: string, harmless: string, texts: string): Sample => ({
  keys: keys.split("|"),
  name,
  address,
  harmless: harmless.split("|") as [string, string],
  texts: texts.trim().split(/\n\s*/),
});

/** `§` stands for a password. */
export const SAMPLES: Record<string, Sample> = {
  en: sample(
    "Surname|Phone number|Home address|Date of birth|Password|Passport number|E-mail",
    "Quillfeather",
    "12 Elm Street",
    "Status|shipped",
    `My password is ⟦secret:§⟧, please reset it.
     Call me on ⟦phone:020 7946 0958⟧ tomorrow.
     She was born on ⟦birthdate:4th March 1980⟧.
     My patient number is ⟦id:7730-1586⟧.
     Send the password to support.`,
  ),
  de: sample(
    "Nachname|Kundentelefonnummer|Straße|Geburtsdatum|Passwort|Steuer-ID|E-Mail-Adresse",
    "Özdemir",
    "Hauptstraße 12",
    "Zustand|versandt",
    `Das Datenbankpasswort lautet ⟦secret:§⟧.
     Sie erreichen mich unter ⟦phone:030 9018 2044⟧.
     Ich bin am ⟦birthdate:4. März 1980⟧ in Ulm geboren.
     Die Patientennummer ist ⟦id:7730-1586⟧.
     Das Passwort ist abgelaufen.`,
  ),
  es: sample(
    "Apellidos|Teléfono del cliente|Dirección|Fecha de nacimiento|Contraseña|DNI|Correo electrónico",
    "Ibarra Soto",
    "Calle Mayor 12",
    "Estado|enviado",
    `Mi contraseña es ⟦secret:§⟧.
     Llámame al ⟦phone:612 34 56 78⟧.
     Nací el ⟦birthdate:4 de marzo de 1980⟧.
     Su número de afiliado es ⟦id:28-1234567⟧.`,
  ),
  fr: sample(
    "Nom de famille|Numéro de téléphone|Adresse|Date de naissance|Mot de passe|Numéro de passeport|Courriel",
    "Lefèvre",
    "12 rue Lafayette",
    "Statut|expédié",
    `Mon mot de passe est ⟦secret:§⟧.
     Je suis née le ⟦birthdate:1er mars 1980⟧.
     Mon numéro d’assuré est ⟦id:4471 0098⟧.`,
  ),
  it: sample(
    "Cognome|Cellulare|Indirizzo|Data di nascita|Parola d'ordine|Codice fiscale|Posta elettronica",
    "Esposito",
    "Via Roma 12",
    "Parola|albero",
    `La password è ⟦secret:§⟧.
     Sono nato il ⟦birthdate:4 marzo 1980⟧.
     Chiamami al ⟦phone:333 123 4567⟧.`,
  ),
  nl: sample(
    "Achternaam|Telefoonnummer|Adres|Geboortedatum|Wachtwoord|BSN|E-mailadres",
    "Dijkstra",
    "Kerkstraat 12",
    "Toestand|verzonden",
    `Mijn wachtwoord is ⟦secret:§⟧.
     Ik ben op ⟦birthdate:4 maart 1980⟧ geboren.
     Mijn polisnummer is ⟦id:44710098⟧.`,
  ),
  pt: sample(
    "Nome do cliente|Telemóvel|Endereço|Data de nascimento|Senha|CPF|Correio eletrónico",
    "João Figueiredo",
    "Rua das Flores 12",
    "Estado|enviado",
    `A minha senha é ⟦secret:§⟧, obrigado.
     O meu telefone é ⟦phone:912 345 678⟧.
     Nasci em ⟦birthdate:4 de março de 1980⟧.
     Meu CPF é ⟦id:123.456.789-09⟧.
     Moro na ⟦address:Rua das Flores, 123, São Paulo⟧, desde ontem.`,
  ),
  sv: sample(
    "Efternamn|Mobilnummer|Gatuadress|Födelsedatum|Lösenord|Personnummer|E-post",
    "Sjöberg",
    "Storgatan 12",
    "Status|skickad",
    `Mitt lösenord är ⟦secret:§⟧, tack.
     Ring mig på ⟦phone:070-123 45 67⟧.
     Jag är född den ⟦birthdate:4 mars 1980⟧.
     Mitt personnummer är ⟦id:811218-9876⟧, tack.
     Jag bor på ⟦address:Storgatan 12, 114 55 Stockholm⟧.
     Lösenordet är felaktigt.`,
  ),
  da: sample(
    "Efternavn|Telefonnummer|Adresse|Fødselsdato|Adgangskode|CPR-nummer|E-mailadresse",
    "Østergaard",
    "Nørregade 12",
    "Status|afsendt",
    `Min adgangskode er ⟦secret:§⟧.
     Ring til mig på ⟦phone:20 12 34 56⟧.
     Jeg er født den ⟦birthdate:4. marts 1980⟧.
     Mit CPR-nummer er ⟦id:040380-1234⟧.
     Jeg bor på ⟦address:Nørregade 12, 8000 Aarhus⟧.`,
  ),
  no: sample(
    "Etternavn|Mobilnr|Gateadresse|Fødselsdato|Passord|Fødselsnummer|E-postadresse",
    "Bjørnstad",
    "Kirkeveien 12",
    "Status|sendt",
    `Passordet mitt er ⟦secret:§⟧.
     Telefonnummeret mitt er ⟦phone:912 34 567⟧.
     Jeg er født ⟦birthdate:4. desember 1980⟧.
     Fødselsnummeret mitt er ⟦id:04038012345⟧.
     Jeg bor i ⟦address:Storgata 12, 0184 Oslo⟧.`,
  ),
  pl: sample(
    "Imię i nazwisko|Telefon komórkowy|Adres zamieszkania|Data urodzenia|Hasło|PESEL|Adres e-mail",
    "Katarzyna Wiśniewska",
    "ul. Długa 5",
    "Status|aktywny",
    `Hasło to ⟦secret:§⟧, proszę zmienić.
     Mój numer telefonu to ⟦phone:601 234 567⟧.
     Urodziłam się ⟦birthdate:4 października 1980⟧.
     Mój PESEL to ⟦id:80030412345⟧.
     Mieszkam przy ⟦address:ul. Długiej 5, 00-238 Warszawa⟧.
     Hasło jest nieprawidłowe.`,
  ),
  cs: sample(
    "Příjmení|Telefonní číslo|Trvalé bydliště|Datum narození|Heslo|Rodné číslo|E-mailová adresa",
    "Dvořáková",
    "Dlouhá 5",
    "Stav|odesláno",
    `Moje heslo je ⟦secret:§⟧.
     Zavolejte mi na ⟦phone:601 234 567⟧.
     Narodil jsem se ⟦birthdate:4. března 1980⟧.
     Moje rodné číslo je ⟦id:800304/1234⟧.
     Moje adresa je ⟦address:Dlouhá 5, 110 00 Praha⟧.`,
  ),
  tr: sample(
    "Adı Soyadı|Cep Telefonu|Ev Adresi|Doğum Tarihi|Şifre|T.C. Kimlik No|E-posta",
    "Ayşe Yılmaz",
    "Atatürk Cad. No 5",
    "Durum|gönderildi",
    `Şifrem ⟦secret:§⟧, lütfen sıfırlayın.
     ŞİFRENİZ ⟦secret:§⟧
     Telefon numaram ⟦phone:0532 123 45 67⟧.
     ⟦birthdate:4 Kasım 1980⟧ tarihinde doğdum.
     Doğum tarihim ⟦birthdate:04.03.1980⟧.
     TC kimlik numaram ⟦id:12345678950⟧.
     Adresim ⟦address:Moda Mah. Atatürk Cad. No:5 Kadıköy⟧, teşekkürler.`,
  ),
  ru: sample(
    "ФИО|Номер телефона|Адрес доставки|Дата рождения|Пароль|СНИЛС|Эл. почта",
    "Иванов Пётр Ильич",
    "ул. Ленина 5",
    "Статус|отправлен",
    `Мой пароль — ⟦secret:§⟧, сбросьте его.
     Пароль от почты: ⟦secret:§⟧
     Мой телефон ⟦phone:8 912 345-67-89⟧.
     Я родился ⟦birthdate:4 марта 1980⟧ года.
     Паспорт серия ⟦id:4510 № 123456⟧ выдан вчера.
     Я живу по адресу ⟦address:Москва, ул. Ленина, д. 5, кв. 12⟧, жду курьера.
     Пароль был изменён.`,
  ),
  uk: sample(
    "Прізвище|Номер телефону|Адреса|Дата народження|Пароль|РНОКПП|Електронна пошта",
    "Шевченко",
    "вул. Хрещатик 5",
    "Статус|надіслано",
    `Мій пароль ⟦secret:§⟧, дякую.
     Мій номер ⟦phone:067 123 45 67⟧.
     Я народилася ⟦birthdate:4 березня 1980⟧ року.
     Мій ІПН ⟦id:2928312345⟧.
     Доставте за адресою ⟦address:вул. Хрещатик, 5, Київ⟧.`,
  ),
  zh: sample(
    "姓名|客户手机号|收货地址|出生日期|登录密码|身份证号|电子邮箱",
    "王小明",
    "北京市朝阳区建国路88号",
    "状态|已发货",
    `我的密码是⟦secret:§⟧，请帮我重置
     密码已改为⟦secret:§⟧请登录
     密码：⟦secret:§⟧请勿泄露
     我的手机号码是⟦phone:13812345678⟧，谢谢
     请拨打⟦phone:１３８１２３４５６７８⟧咨询
     我出生于⟦birthdate:1980年3月4日⟧。
     我的身份证号是⟦id:11010519800304002X⟧。
     我住在⟦address:北京市朝阳区建国路88号⟧，请尽快发货
     我叫⟦name:王小明⟧，想退货
     我叫⟦name:欧阳娜娜⟧今年二十岁
     姓名：⟦name:王小明⟧，电话：⟦phone:13812345678⟧，状态：已发货
     我叫了一辆车，订单号是20240304123456。
     密码长度是1024位，我是学生。`,
  ),
  ja: sample(
    "氏名|電話番号|住所|生年月日|パスワード|マイナンバー|メールアドレス",
    "山田 太郎",
    "東京都港区芝公園4-2-8",
    "状態|発送済み",
    `パスワードは⟦secret:§⟧です。
     パスワードは「⟦secret:§⟧」です。
     電話番号は⟦phone:090-1234-5678⟧です。
     ⟦phone:090-1234-5678⟧に電話してください。
     ⟦birthdate:1980年3月4日⟧生まれです。
     マイナンバーは⟦id:1234 5678 9012⟧です。
     住所は⟦address:東京都港区芝公園4-2-8⟧です。
     私の名前は⟦name:山田太郎⟧です。
     営業部の⟦name:小鳥遊⟧と申します。
     名前：⟦name:佐藤 花子⟧、年齢：三十
     私は学生です。`,
  ),
  ko: sample(
    "성명|휴대폰 번호|주소|생년월일|비밀번호|주민등록번호|이메일",
    "김민수",
    "서울시 강남구 테헤란로 12",
    "상태|배송됨",
    `비밀번호는 ⟦secret:§⟧입니다.
     제 전화번호는 ⟦phone:010-1234-5678⟧입니다.
     생년월일은 ⟦birthdate:1980년 3월 4일⟧입니다.
     주민등록번호는 ⟦id:800304-1234567⟧입니다.
     주소는 ⟦address:서울시 강남구 테헤란로 12⟧입니다.
     제 이름은 ⟦name:김민수⟧입니다.
     이름: ⟦name:박지훈⟧
     저는 학생이고 2024년 3월 4일에 입학했습니다.`,
  ),
  ar: sample(
    "الاسم الكامل|رقم هاتف العميل|العنوان|تاريخ الميلاد|كلمة المرور|رقم الهوية|البريد الإلكتروني",
    "أحمد المنصوري",
    "12 شارع النيل",
    "الحالة|تم الشحن",
    `كلمة المرور هي ⟦secret:§⟧، شكرا
     وكلمة المرور الخاصة بي ⟦secret:§⟧
     رقم هاتفي ⟦phone:٠٥٠١٢٣٤٥٦٧⟧
     تاريخ ميلادي ⟦birthdate:٤ مارس ١٩٨٠⟧
     رقم الهوية هو ⟦id:١٠١٢٣٤٥٦٧٨⟧
     أسكن في ⟦address:12 شارع النيل، القاهرة⟧
     اسمي ⟦name:أحمد المنصوري⟧ وأريد المساعدة
     الاسم: ⟦name:فاطمة الزهراء⟧، العمر: 30`,
  ),
  hi: sample(
    "ग्राहक का नाम|मोबाइल नंबर|पता|जन्म तिथि|पासवर्ड|आधार संख्या|ईमेल",
    "राहुल शर्मा",
    "12 गांधी मार्ग",
    "पिता|उपस्थित हैं",
    `मेरा पासवर्ड ⟦secret:§⟧ है।
     मेरा मोबाइल नंबर ⟦phone:९८७६५४३२१०⟧ है।
     मेरी जन्म तिथि ⟦birthdate:4 मार्च 1980⟧ है।
     मेरा आधार नंबर ⟦id:2345 6789 0123⟧ है।
     मेरा पता ⟦address:12 गांधी मार्ग, दिल्ली⟧ है।
     मेरा नाम ⟦name:राहुल शर्मा⟧ है।
     मेरा नाम क्या है?`,
  ),
};
