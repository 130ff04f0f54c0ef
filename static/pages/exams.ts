import "../styles/exams.css";
import "../ui/confirmForms";

document.querySelector("[data-print]")?.addEventListener("click", () => print());
