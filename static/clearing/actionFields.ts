/** The fields of each corporate action, for the instructor's announcement and for the calculator. */

import { t } from "../text/translate";
import type { Choices, FieldSpec, Values } from "../ui/forms";

export const METHODS: Choices = [
  ["cdcc-2007", t("The 2007 method")],
  ["cdcc-before-2007", t("Before 2007")],
];
export const KINDS: Choices = [
  ["call", t("Call")],
  ["put", t("Put")],
  ["future", t("Future")],
];

const RATIO: FieldSpec[] = [
  { name: "new", label: t("New shares"), kind: "whole", half: true },
  { name: "old", label: t("For old shares"), kind: "whole", half: true, placeholder: "1" },
];
const AMOUNT: FieldSpec = { name: "amount", label: t("Dollars a share"), kind: "decimal" };
const REGULAR: FieldSpec = { name: "regular", label: t("Regular, under a dividend policy"), kind: "check" };
const METHOD: FieldSpec = {
  name: "method",
  label: t("If contracts are adjusted"),
  choices: [
    ["strike", t("Lower the strike")],
    ["deliverable", t("Add cash to the deliverable")],
  ],
};
const OTHER: FieldSpec[] = [
  { name: "into", label: t("Other symbol"), half: true },
  { name: "price", label: t("Its price, if new"), kind: "decimal", half: true },
];

const ACTIONS: [action: string, label: string, fields: FieldSpec[]][] = [
  ["split", t("Split or reverse split"), RATIO],
  ["dividend", t("Cash dividend"), [AMOUNT, REGULAR, METHOD]],
  ["stock_dividend", t("Stock dividend"), [{ name: "percent", label: t("Percent"), kind: "decimal" }, REGULAR]],
  ["rights", t("Rights issue"), [AMOUNT, METHOD]],
  ["spin_off", t("Spin-off"), [...OTHER, ...RATIO]],
  ["cash_merger", t("Cash merger"), [AMOUNT]],
  ["share_merger", t("Share merger"), [...OTHER, ...RATIO, { ...AMOUNT, label: t("Plus dollars a share") }]],
  ["takeover_bid", t("Take-over bid"), []],
  ["poison_pill", t("Poison pill"), []],
  ["new_issue", t("New issue"), []],
];

export function actionFields(values: Values): FieldSpec[] {
  const chosen = ACTIONS.find(([action]) => action === values.action)?.[2] ?? RATIO;
  return [{ name: "action", label: t("Event"), choices: ACTIONS.map(([action, label]) => [action, label]) }, ...chosen];
}
