import { spanish } from "./es";
import { translator } from "./translator";

export const t = translator(spanish);
export { language } from "./translator";
