// Adds a receiver wherever the map is clicked, without leaving the page.
window.RoadnoiseMaps.plugins.push((view) => {
  const maps = window.RoadnoiseMaps;
  const toggle = document.querySelector("[data-click-to-add]");
  const template = document.getElementById("new-receiver");
  if (!toggle) return;
  const added = [];
  view.element.querySelector(".map-bar").prepend(toggle);
  toggle.hidden = false;

  toggle.addEventListener("click", () => {
    if (view.busy && added.length) return location.reload();
    view.busy = !view.busy;
    toggle.textContent = view.busy ? "Finish adding" : "Add by clicking the map";
    view.map.closePopup().getContainer().classList.toggle("leaflet-crosshair", view.busy);
    view.map.getContainer().classList.toggle("map-aiming", view.busy);
    if (view.busy) view.map.getContainer().focus({ preventScroll: true });
    return view.say(view.busy ? "Click just outside the wall that faces the work. By keyboard, move the cross with the arrow keys and press Enter." : "");
  });
  view.map.on("click", ({ latlng }) => view.busy && ask(latlng));
  view.onEnter((latlng) => view.busy && ask(latlng));

  function ask(at) {
    if (view.map.getZoom() < 15) {
      view.map.setView(at, Math.min(17, view.map.getZoom() + 4));
      return view.say("Zoomed in. Click again when you can place the receiver closely.");
    }
    const form = template.content.firstElementChild.cloneNode(true);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      save(form, at);
    });
    view.map.openPopup(form, at, { minWidth: 220 });
    return form.elements.label.focus();
  }

  async function save(form, at) {
    const [x, y] = maps.toNztm(at);
    const body = new FormData(form);
    body.set("x", x);
    body.set("y", y);
    const button = form.querySelector("button");
    button.disabled = true;
    const response = await fetch(form.action, { method: "POST", body }).catch(() => null);
    const answer = await response?.json().catch(() => null);
    button.disabled = false;
    if (!response?.ok || !answer?.label) {
      form.querySelector(".error").textContent = answer?.errors?.join(" ") ?? "That was not saved. Check your connection and try again.";
      return;
    }
    const feature = { type: "point", at, label: answer.label, text: answer.label };
    view.addLayer({ name: added.length ? "" : "Just added", style: { colour: "#0b57d0", marker: "diamond", radius: 6 }, features: [feature] });
    view.draw();
    view.map.closePopup().getContainer().focus({ preventScroll: true });
    view.paint();
    view.say(`Added ${answer.label} (${added.push(answer)} so far). Click the next one, or choose Finish adding.`);
  }
});
