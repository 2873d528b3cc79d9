/** In the side panel. */
export function StudyPanel() {
  return null;
}

/** In place of the map, while `mainView` is "report". */
export function StudyReport() {
  return null;
}
