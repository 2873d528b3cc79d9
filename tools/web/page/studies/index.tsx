import "./studies.css";

export { StudyPanel } from "./StudyPanel";
export { StudyReport } from "./StudyReport";
