import type { Language } from "./language.ts";

export const korean: Language = {
  code: "ko",
  name: "Korean",
  script: "Hangul",
  names: {
    titles: "미스터",
    titlesAfter: "씨, 님, 선생님, 고객님, 군, 양",
    greetings: "안녕하세요, 안녕하십니까, 감사합니다, 친애하는",
    roles: `고객, 환자, 동료, 직원, 담당자, 사장, 부장, 과장, 회장, 대표, 대통령, 장관, 의원, 변호사, 의사, 교수, 학생,
      기자, 작가, 아내, 남편, 아들, 딸, 어머니, 아버지, 친구`,
    introductions: "제 이름은, 내 이름은, 저의 이름은, 나의 이름은, 그의 이름은, 그녀의 이름은, 성함은, 성명은, 본명은",
    weakIntroductions: "저는, 나는, 이름은",
    verbsBefore: "담당, 문의",
    verbsAfter: "말했다, 밝혔다, 드림, 올림",
    conjunctions: "및, 그리고, 또는",
    thingsBefore: "주식회사",
    thingsAfter: "주식회사, 대학교, 병원, 은행, 역",
    calendar: "월요일, 화요일, 수요일, 목요일, 금요일, 토요일, 일요일",
  },
};
