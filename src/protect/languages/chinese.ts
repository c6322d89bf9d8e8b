import type { Language } from "./language.ts";

export const chinese: Language = {
  code: "zh",
  name: "Chinese",
  script: "Han",
  names: {
    titles: "尊敬的",
    titlesAfter: "先生, 女士, 小姐, 太太, 老师, 老師, 医生, 醫生, 经理, 經理, 教授, 同学, 同學",
    greetings: "你好, 您好, 亲爱的, 親愛的, 谢谢, 謝謝, 此致",
    roles: `客户, 客戶, 患者, 同事, 员工, 員工, 经理, 經理, 主任, 总裁, 董事长, 主席, 总统, 部长, 市长, 律师, 医生,
      老师, 学生, 记者, 作者, 司机, 妻子, 丈夫, 儿子, 女儿, 母亲, 父亲, 朋友`,
    introductions: `我叫, 我的名字是, 我的名字叫, 我名叫, 我的姓名是, 我的全名是, 姓名是, 姓名为, 姓名為, 他叫, 她叫,
      名字叫, 我姓`,
    weakIntroductions: "我是, 这是, 這是",
    verbsBefore: "联系, 聯繫, 请问, 通知, 感谢",
    verbsAfter: "说, 說, 表示, 认为, 出生",
    conjunctions: "和, 与, 與, 或",
    thingsBefore: "圣, 聖",
    thingsAfter: "公司, 集团, 大学, 医院, 银行, 省, 市, 区, 路",
    calendar: `星期一, 星期二, 星期三, 星期四, 星期五, 星期六, 星期日, 一月, 二月, 三月, 四月, 五月, 六月, 七月, 八月,
      九月, 十月, 十一月, 十二月`,
  },
};
