// Sends each change to the job, and keeps the page steady while the answer follows it.
"use strict";

(() => {
  const PAUSE_MS = 350;
  const form = document.getElementById("job-form");
  const workspace = form.closest(".workspace");
  const steps = [...form.querySelectorAll(".job-step")];
  let timer;
  let opened = [];
  let underWay = 0;

  const send = () => htmx.trigger(form, "job:changed");

  // A date or a time reports a change at each key, so those wait for a pause.
  form.addEventListener("change", ({ target }) => {
    if (target.id === "job-area") return target.value && markAt(target.value);
    if (!target.name || target.name === "machine") return;
    if (target.name === "geometry") form.elements.place_name.value = "";
    clearTimeout(timer);
    const isTyped = target.matches("[type='date'], [type='time']");
    timer = isTyped ? setTimeout(() => target.validity.valid && send(), PAUSE_MS) : setTimeout(send);
  });
  form.addEventListener("focusout", ({ target }) => target.matches("[type='date']") && target.value && !target.validity.valid && send());

  form.addEventListener("input", ({ target }) => {
    if (target.type !== "number") return;
    clearTimeout(timer);
    timer = setTimeout(send, 2 * PAUSE_MS);
  });

  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.name !== "machine") return;
    event.preventDefault();
    event.target.nextElementSibling.click();
  });

  // These controls are redrawn by each answer, so what they say is read now, not when its turn comes to be sent.
  function post(control) {
    const value = control.type === "checkbox" ? control.checked : control.value;
    const values = { [control.name]: value, receivers: control.dataset.receivers ?? "" };
    htmx.ajax("POST", control.dataset.post, { source: "#job-crews", values });
    if (control.closest("#map-panel")) RoadnoiseMaps.closePanel();
  }
  workspace.addEventListener("change", ({ target }) => target.dataset.post && post(target));
  workspace.addEventListener("click", ({ target }) => target.matches("button[data-post]") && post(target));

  function markAt(coordinates) {
    form.elements.geometry.value = coordinates;
    for (const type of ["input", "change"]) form.elements.geometry.dispatchEvent(new Event(type, { bubbles: true }));
  }

  // The search box marks a stretch by itself. An address or a town only moves the map, as the work is not in a house.
  form.addEventListener("place:chosen", ({ detail: { kind, label, text } }) => {
    if (["route position", "intersection", "coordinates"].includes(kind)) markAt(text);
    if (["route position", "intersection", "stretch"].includes(kind)) form.elements.place_name.value = label;
  });

  let redraw = false;
  document.addEventListener("job:fetched", ({ target }) => {
    target.remove();
    redraw = true;
    send();
  });
  form.addEventListener("htmx:configRequest", ({ target, detail }) => {
    if (target !== form || !redraw) return;
    detail.parameters.redraw = "on";
    redraw = false;
  });

  function fold() {
    if (!document.querySelector("[data-answered]") || form.querySelector(".notice.bad")) return;
    steps.forEach((step) => { step.open = false; });
    form.closest(".workspace-panel").scrollTo(0, 0);
    scrollTo(0, 0);
    const map = workspace.querySelector("[data-map]").view;
    if (map) setTimeout(() => map.fit());
  }

  // The map's hint about dragging holds only while Where is open.
  const where = document.getElementById("step-where");
  const mapElement = workspace.querySelector("[data-map]");
  const hush = () => where.open || mapElement.view?.say("");
  where.addEventListener("toggle", hush);
  new MutationObserver(hush).observe(mapElement, { attributeFilter: ["data-map-state"] });

  document.addEventListener("job:listed", fold);
  document.addEventListener("job:taken", ({ detail: { fields } }) => {
    fields.forEach((name) => { form.elements[name].value = ""; });
    if (fields.includes("ready_made")) setTimeout(fold);
  });

  const isOffers = ({ elt }) => elt.matches("[data-asks-for-offers]");

  document.addEventListener("htmx:beforeSend", ({ detail }) => {
    if (!detail.elt.closest("#job")) return;
    const offers = document.getElementById("job-offers");
    offers.setAttribute("aria-busy", "true");
    if (isOffers(detail)) {
      return detail.xhr.addEventListener("load", () => offers.removeAttribute("aria-busy"));
    }
    htmx.trigger(offers, "htmx:abort");
    workspace.classList.toggle("job-busy", ++underWay > 0);
    detail.xhr.addEventListener("loadend", () => {
      workspace.classList.toggle("job-busy", --underWay > 0);
      // Someone who has been signed out is sent the sign-in page, with a 200.
      const { status, responseURL } = detail.xhr;
      if (status !== 200 || !responseURL.endsWith(detail.requestConfig.path)) sayFailed(status);
    });
  });

  function sayFailed(status) {
    const why = status ? "Reload the page and try again." : "Check your connection and try again.";
    const said = Object.assign(document.createElement("p"), { className: "notice bad", textContent: `That change may not have been saved. ${why}` });
    document.getElementById("job-verdict").replaceChildren(said);
    document.querySelector(".job-review")?.close();
  }

  // The options are ranked afresh after each tick, but must not move from under the pointer.
  const boxes = () => [...document.querySelectorAll(".job-offers input")];
  let listed = [];
  document.addEventListener("change", ({ target }) => {
    listed = target.name === "adopted" ? boxes().map(({ id }) => id) : [];
  });
  document.addEventListener("htmx:afterSwap", ({ target }) => {
    if (target.id !== "job-offers") return;
    const focused = document.activeElement;
    const rank = ({ id }) => (listed.includes(id) ? listed.indexOf(id) : listed.length);
    for (const box of boxes().sort((a, b) => rank(a) - rank(b))) box.closest("fieldset").append(box.closest("label"));
    if (target.contains(focused)) focused.focus({ preventScroll: true });
  });

  document.addEventListener("htmx:beforeSwap", () => {
    opened = [...document.querySelectorAll("#job details[open][id]")].map(({ id }) => id);
  });

  document.addEventListener("htmx:afterSettle", () => {
    opened.splice(0).forEach((id) => document.getElementById(id)?.setAttribute("open", ""));
    steps.filter((step) => step.querySelector(".notice.bad")).forEach((step) => { step.open = true; });
    const review = document.querySelector(".job-review:not([data-shown])");
    if (!review) return;
    review.dataset.shown = "";
    review.showModal();
  });

  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-close-dialog]")) target.closest("dialog").close();
  });
})();
