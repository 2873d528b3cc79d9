import { StudyPanel, StudyReport } from "../studies";

export function App() {
  return (
    <>
      <StudyReport />
      <StudyPanel />
    </>
  );
}
