import "../styles/lti.css";
import "../ui/confirmForms";

document.querySelector<HTMLFormElement>("form[data-submit-at-once]")?.submit();
