// Small behaviours that any page can ask for with a data attribute.
"use strict";

document.querySelector(".error-summary")?.focus();

const narrow = matchMedia("(max-width: 56rem)");
function fitMenus() {
  document.querySelectorAll("[data-closed-on-phone]").forEach((details) => { details.open = !narrow.matches; });
}
narrow.addEventListener("change", fitMenus);
if (narrow.matches) fitMenus();

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// A search of a long list that is still under way would undo a choice made meanwhile.
document.addEventListener("change", ({ target }) => {
  const search = target.matches("select") && document.getElementById(`${target.id}-search`);
  if (search) htmx.trigger(search, "htmx:abort");
});

async function copy(button, text) {
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = "Copied";
  } catch {
    // Browsers offer no clipboard to a site without TLS.
    prompt("Copy this link", text);
  }
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-back]")) history.back();
  if (target.matches("[data-copy]")) copy(target, document.getElementById(target.dataset.copy).value);
  if (target.matches("[data-copy-address]")) copy(target, location.href);
});

// A form that takes some seconds says so, in the words of its data-working.
document.addEventListener("submit", ({ target, defaultPrevented }) => {
  if (!target.dataset.working || defaultPrevented || target.querySelector(".working-on")) return;
  const status = Object.assign(document.createElement("p"), { className: "working-on", role: "status" });
  status.append(Object.assign(document.createElement("progress"), { ariaLabel: target.dataset.working }));
  target.append(status);
  status.append(` ${target.dataset.working}…`);
});
addEventListener("pageshow", () => document.querySelectorAll(".working-on").forEach((status) => status.remove()));
