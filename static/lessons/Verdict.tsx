import { t } from "../text/translate";
import { WithTerms } from "../ui/Term";

/** `right` is null for someone who made no prediction. */
export function Verdict({ right, explain }: { right: boolean | null; explain: string }) {
  if (right === null && !explain) return null;
  return (
    <p class="why" role="status">
      {right !== null && <b>{right ? t("Right.") : t("Not this time.")}</b>} <WithTerms text={explain} />
    </p>
  );
}
