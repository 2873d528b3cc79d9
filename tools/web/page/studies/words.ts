// The Study panel's own words. Those of the forms and the results come from the engine.

import { translator } from "../words/translator";

export const t = translator({
  "Kind of study": "Tipo de estudio",
  "Take it from": "Tomarlo de",
  "The form": "El formulario",
  "Study file": "Archivo del estudio",
  "Text of the study": "Texto del estudio",
  "This text is {file}. The form keeps its own answers.":
    "Este texto es {file}. El formulario conserva sus propias respuestas.",
  "The form writes this text. Edit it for anything that the form does not ask.":
    "El formulario escribe este texto. Edítelo para todo lo que el formulario no pregunta.",
  "Use the open model": "Usar el modelo abierto",
  "A study's form lists {pipe}, so it now lists its second part, {part}, too.":
    "El formulario de un estudio incluye {pipe}, así que ahora también incluye su segunda parte, {part}.",
  "A study's form names {pipe}, which now ends at the split. The rest is {part}.":
    "El formulario de un estudio nombra {pipe}, que ahora termina en la división. El resto es {part}.",
  "What {file} says of {pipe} does not hold for its second part, {part}.":
    "Lo que {file} dice de {pipe} no vale para su segunda parte, {part}.",
  "Run the study": "Ejecutar el estudio",
  "Save the study": "Guardar el estudio",
  "See the result": "Ver el resultado",
  "Choose…": "Elija…",
  Pick: "Señalar",
  "Pick on the map: {what}": "Señalar en el mapa: {what}",
  "Use {id}, which is selected": "Usar {id}, el elemento seleccionado",
  "File…": "Archivo…",
  "Open a file: {what}": "Abrir un archivo: {what}",
  Remove: "Quitar",
  Error: "Error",
  Warning: "Aviso",
  Note: "Nota",
  "Show {id}": "Mostrar {id}",
  Summary: "Resumen",
  "Full report": "Informe completo",
  "See the tables and charts in the full report": "Ver las tablas y los gráficos en el informe completo",
  Downloads: "Descargas",
  "Reports and models": "Informes y modelos",
  Tables: "Tablas",
  "The inputs, as they were run": "Los datos, tal como se ejecutaron",
  "In a folder with these inputs and the files that they name, this command gives the same result:":
    "En una carpeta con estos datos y los archivos que nombran, este comando da el mismo resultado:",
  "Out of date: the model has changed since this result. Run the study again.":
    "Desactualizado: el modelo cambió después de este resultado. Ejecute de nuevo el estudio.",
  "Out of date: the study has changed since this result. Run it again.":
    "Desactualizado: el estudio cambió después de este resultado. Ejecútelo de nuevo.",
  "This study has no result yet.": "Este estudio aún no tiene resultado.",
  "Play the wave": "Animar la onda",
  Pause: "Pausar",
  Now: "Ahora",
  "Time of the wave": "Instante de la onda",
  "The highest and the lowest head along the main, and the head at this time":
    "La carga máxima y la mínima a lo largo de la conducción, y la carga en este instante",
});
