import { t } from "../text/translate";
import { Dialog } from "./Dialog";
import { ignoreSecondTap } from "./doubleTap";
import { WithTerms } from "./Term";

interface Props {
  title: string;
  lines: string[];
  button: string;
  onConfirm: () => void;
  onClose: () => void;
}

export function Confirm({ title, lines, button, onConfirm, onClose }: Props) {
  function confirm() {
    ignoreSecondTap();
    onClose();
    onConfirm();
  }
  return (
    <Dialog title={title} onClose={onClose}>
      {lines.map((line) => (
        <p key={line}>
          <WithTerms text={line} />
        </p>
      ))}
      <div class="buttons">
        <button type="button" class="primary" onClick={confirm}>
          {button}
        </button>
        <button type="button" onClick={onClose}>
          {t("Go back")}
        </button>
      </div>
    </Dialog>
  );
}
