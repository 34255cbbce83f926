// Says that a long file is being read, and keeps Save from ignoring a change that has not been applied.
"use strict";

document.addEventListener("submit", ({ target: form }) => {
  if (form.dataset.busy) form.querySelector(':scope p > [role="status"]').textContent = form.dataset.busy;
});

document.querySelector("[data-answers]")?.addEventListener("change", () => {
  const save = document.querySelector("[data-confirms] > p:last-child");
  if (!save) return;
  save.querySelector("button").disabled = true;
  save.querySelector('[role="status"]').textContent = "Read the file again first, to use your change.";
});
