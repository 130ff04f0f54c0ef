import "../styles/past-polls.css";
