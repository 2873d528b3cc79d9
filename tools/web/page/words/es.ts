// The page's own words, in Latin American Spanish.

export const spanish = {
  Cancel: "Cancelar",
  "Cancelled. Your model and its edits are as they were.": "Se canceló. El modelo y sus cambios siguen como estaban.",
  "There was not enough memory. Your model and its edits are as they were.":
    "No hubo suficiente memoria. El modelo y sus cambios siguen como estaban.",
  "The engine stopped: {cause}. Your model and its edits are as they were.":
    "El motor se detuvo: {cause}. El modelo y sus cambios siguen como estaban.",
};
