import { useEffect, useRef } from "preact/hooks";
import { t } from "../text/translate";
import { Outcome } from "./Outcome";

// Several choices this short go in two columns, which leaves room for the book on a phone.
const SHORT = 20;

export const letterOf = (index: number) => String.fromCharCode(65 + index);

interface Props {
  choices: string[];
  chosen?: number | null;
  /** Set once the answer is revealed. */
  right?: number;
  /** How many of the class chose each. */
  counts?: number[];
  onChoose?: (choice: number) => void;
  /** They say who gets what. These are too alike to call out, so each gets a letter. */
  outcomes?: boolean;
  /** Each gets a letter, though it is only text. */
  lettered?: boolean;
}

/** A question's choices: buttons to answer with, and a bar chart of the class's answers. */
export function Choices({ choices, chosen, right, counts, onChoose, outcomes, lettered = outcomes }: Props) {
  const total = Math.max(counts?.reduce((sum, one) => sum + one, 0) ?? 0, 1);
  const open = right === undefined && onChoose;
  const short = open && !counts && choices.length > 2 && choices.every((choice) => choice.length <= SHORT);
  const list = useRef<HTMLDivElement>(null);
  const asked = open ? choices.join() : "";
  useEffect(() => {
    if (asked) list.current?.scrollIntoView({ block: "nearest" });
  }, [asked]);
  return (
    <div ref={list} class={`choices ${counts ? "counted" : ""} ${short ? "short" : ""} ${lettered ? "lettered" : ""}`}>
      {choices.map((choice, index) => {
        const verdict = index === right ? "right" : index === chosen && right !== undefined ? "wrong" : "";
        return (
          <button
            key={index}
            type="button"
            class={`choice ${verdict}`}
            aria-pressed={onChoose && index === chosen}
            aria-disabled={!open}
            onClick={() => open && onChoose(index)}
          >
            {counts && <span class="bar" style={{ width: `${(100 * (counts[index] ?? 0)) / total}%` }} />}
            {lettered && <b class="letter">{letterOf(index)}</b>}
            <span class="label">{outcomes ? <Outcome text={choice} /> : choice}</span>
            {(verdict || counts) && (
              <span class="verdict">
                {verdict && <b>{verdict === "right" ? `✓ ${t("Answer")}` : `✗ ${t("Yours")}`}</b>}
                {counts && (
                  <span class="votes">
                    {t("{part}% ({votes})", {
                      part: Math.round((100 * (counts[index] ?? 0)) / total),
                      votes: counts[index] ?? 0,
                    })}
                  </span>
                )}
              </span>
            )}
          </button>
        );
      })}
    </div>
  );
}
