import "../styles/gallery.css";
