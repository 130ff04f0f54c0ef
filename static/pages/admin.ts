/** Mends what Django's admin gets wrong for accessibility. */

import "../styles/admin.css";
import "../styles/job-progress.css";
import { followFormsAndLinks } from "../api/pageProgress";

followFormsAndLinks();

// A date and a time share one label, and each has only loose text before it.
for (const field of document.querySelectorAll(".datetime input")) {
  const shared = field.closest(".form-row")?.querySelector("label, legend");
  field.setAttribute("aria-label", `${shared?.textContent ?? ""} ${field.previousSibling?.textContent?.trim() ?? ""}`);
}

// Django draws its two-list picker on load, with labelled icons that have no role.
addEventListener("load", () => {
  for (const icon of document.querySelectorAll(".help-tooltip[aria-label]")) icon.setAttribute("role", "img");
});
