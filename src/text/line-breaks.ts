export const lineBreaksIn = (text: string): number => text.length - text.replaceAll("\n", "").length;
