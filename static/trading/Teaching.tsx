import "../styles/playback.css";
import { page } from "../api/seat";
import { ClassPoll } from "../lessons/ClassPoll";
import { t } from "../text/translate";

/** In the top bar of the trading screen. They open beside it, because leaving it can cancel orders. */
export function TeachingLinks() {
  return (
    <>
      <a href={`/m/${page.code}/rewind/`} target="_blank" rel="noopener">
        {t("Rewind")}
      </a>
      <a href="/lessons/" target="_blank" rel="noopener">
        {t("Lessons")}
      </a>
    </>
  );
}

/** Under the top bar. */
export function TeachingOnScreen() {
  return page.instructor ? null : <ClassPoll />;
}
