// Drafting takes a few seconds, so say that it has begun.
"use strict";

const drafting = document.querySelector(".job-draft [role='status']");
document.addEventListener("submit", ({ target }) => { drafting.hidden = !target.contains(drafting); });
addEventListener("pageshow", () => { drafting.hidden = true; });
