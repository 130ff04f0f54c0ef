/** On every page: the design tokens, the common styles and the theme. */

import "../styles/tokens.css";
import "../styles/base.css";
import "../styles/forms.css";
import "../styles/site.css";
import "../styles/courses.css";
import "../styles/gradebook.css";
import "../styles/case-list.css";
import "../styles/glossary.css";
import "../styles/job-progress.css";
import { followFormsAndLinks } from "../api/pageProgress";
import { sendFormsOnce } from "../ui/sendOnce";
import { toggleTheme } from "../ui/theme";

document.querySelector("[data-theme-switch]")?.addEventListener("click", toggleTheme);
followFormsAndLinks();
sendFormsOnce();
