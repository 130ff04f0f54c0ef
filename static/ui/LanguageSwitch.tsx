import { language } from "../text/locale";

const OTHER = language === "fr" ? { code: "en", name: "English" } : { code: "fr", name: "Français" };

/** Short, because the bars that hold it are full. */
export function LanguageSwitch() {
  const address = () =>
    `/language/${OTHER.code}/?next=${encodeURIComponent(location.href.slice(location.origin.length))}`;
  return (
    <a
      class="language"
      lang={OTHER.code}
      href={address()}
      aria-label={`${OTHER.code.toUpperCase()}: ${OTHER.name}`}
      title={OTHER.name}
      onClick={(event) => event.currentTarget.setAttribute("href", address())}
    >
      {OTHER.code.toUpperCase()}
    </a>
  );
}
