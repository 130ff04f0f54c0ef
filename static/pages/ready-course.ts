import "../styles/ready-course.css";
import "../ui/confirmForms";
