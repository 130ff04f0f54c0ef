import "../styles/stage.css";
import { t } from "../common/words";
import { page } from "../market/state";
import { ClassPoll } from "./ClassPoll";

/** In the top bar of the trading screen. They open beside it, because leaving it can cancel orders. */
export function TeachingLinks() {
  return (
    <>
      <a href={`/m/${page.code}/rewind/`} target="_blank" rel="noopener">
        {t("Rewind")}
      </a>
      {page.instructor && (
        <a href="/lessons/" target="_blank" rel="noopener">
          {t("Lessons")}
        </a>
      )}
    </>
  );
}

/** Under the top bar. */
export function TeachingOnScreen() {
  return page.instructor ? null : <ClassPoll />;
}
