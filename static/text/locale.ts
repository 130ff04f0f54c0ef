export const language = document.documentElement.lang.startsWith("fr") ? "fr" : "en";
export const locale = `${language}-CA`;
