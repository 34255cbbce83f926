// A choice with `data-reveals` ({value: [field names]}) shows only the fields that its value uses.
"use strict";

function reveal(choice) {
  const fieldsByValue = JSON.parse(choice.dataset.reveals);
  const shown = fieldsByValue[choice.value] ?? [];
  for (const name of new Set(Object.values(fieldsByValue).flat())) {
    const field = choice.form.querySelector(`[data-field="${name}"]`);
    if (!field) continue;
    field.classList.add("revealed");
    field.hidden = !shown.includes(name);
    // A hidden field is not sent, so what it held cannot affect the result unseen.
    field.querySelectorAll("input, select").forEach((input) => { input.disabled = field.hidden; });
  }
}

document.addEventListener("DOMContentLoaded", () => document.querySelectorAll("[data-reveals]").forEach(reveal));
document.addEventListener("change", ({ target }) => target.dataset.reveals && reveal(target));
