import type { Language } from "./language.ts";

export const japanese: Language = {
  code: "ja",
  name: "Japanese",
  script: "Hiragana",
  names: {
    titles: "ミスター",
    titlesAfter: "さん, 様, さま, 氏, 殿, 君, くん, ちゃん, 先生",
    greetings: "こんにちは, こんばんは, おはようございます, 拝啓, 敬具, ありがとう",
    roles: `顧客, お客様, 患者, 同僚, 社員, 担当者, 社長, 部長, 課長, 会長, 首相, 大臣, 市長, 弁護士, 医師, 教授, 学生,
      記者, 著者, 妻, 夫, 息子, 娘, 母, 父, 友人`,
    introductions: `私の名前は, わたしの名前は, 僕の名前は, 俺の名前は, 彼の名前は, 彼女の名前は, 氏名は, お名前は,
      本名は, 苗字は, 名字は`,
    weakIntroductions: "私は, こちらは, 名前は",
    verbsBefore: "宛先, 担当",
    verbsAfter: "と申します, といいます, と言います, によると",
    conjunctions: "と, や, または",
    thingsBefore: "株式会社, 有限会社",
    thingsAfter: "株式会社, 大学, 病院, 銀行, 駅, 県, 市, 区",
    calendar: "月曜日, 火曜日, 水曜日, 木曜日, 金曜日, 土曜日, 日曜日",
  },
};
