// The search box: finds a place or a stretch of highway, shows it on the page's map, and hands it to a form.
window.RoadnoisePicker ??= (() => {
  const CHOSEN = { color: "#0b57d0", weight: 5, radius: 9, interactive: false, pmIgnore: true };
  const HIGHWAY = { color: "#d9480f", weight: 4, opacity: 0.7, interactive: false, pmIgnore: true };
  const ZOOMS = { town: 15, highway: 15, road: 16 };
  const CLOSE_ENOUGH = 12;

  const pairs = ({ type, coordinates }) => (type === "Point" ? [coordinates] : coordinates);
  const asText = (place) => pairs(place.geometry).map((pair) => pair.join(", ")).join("\n");
  const onMap = (place) => asText(place).split("\n").map(RoadnoiseMaps.readPlace);

  class Picker {
    asked = 0;

    constructor(element) {
      this.element = element;
      [this.input, this.list, this.status] = ["input[type=search]", "ul", "[role=status]"].map((part) => element.querySelector(part));
    }

    get view() {
      return (this.element.closest("[data-map]") ?? document.querySelector("[data-map]"))?.view;
    }

    async ask(path, query) {
      const response = await fetch(`${this.element.dataset.placePicker}${path}?${new URLSearchParams(query)}`);
      const answer = await response.json();
      return response.ok ? answer : { results: [], notes: [answer.detail ?? Object.values(answer).flat().join(" ")] };
    }

    async find(path, query) {
      const asked = ++this.asked;
      this.list.replaceChildren();
      this.status.textContent = "Looking…";
      const { results, notes } = await this.ask(path, query).catch(() => ({ results: [], notes: ["The search did not answer. Try again."] }));
      if (asked !== this.asked) return;
      if (results.length === 1 && !notes.length) return this.choose(results[0]);
      this.status.textContent = [results.length ? `${results.length} found. Choose one.` : "", ...notes].join(" ");
      this.list.append(...results.map((place) => this.option(place)));
    }

    option(place) {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: place.label });
      button.addEventListener("click", () => {
        this.choose(place);
        this.input.focus();
      });
      const item = document.createElement("li");
      item.append(button);
      return item;
    }

    choose(place) {
      const { view } = this;
      const isLine = place.kind === "stretch";
      const drawing = isLine && view?.editor?.kinds.includes("line") && view.editor.box;
      const field = document.getElementById(this.element.dataset.into) ?? drawing;
      this.list.replaceChildren();
      this.status.textContent = `Found ${place.label}.`;
      if (field) {
        field.value = asText(place);
        for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
      }
      if (view) this.show(view, place, field && field === view.editor?.box);
      for (const form of document.querySelectorAll("[data-around-chosen]")) {
        form.elements.geometry.value = asText(place);
        form.elements.label.value = place.label;
        form.querySelector("[data-place-name]").textContent = place.label;
        form.querySelector("[data-for-stretch]").hidden = !isLine;
      }
      this.element.dispatchEvent(new CustomEvent("place:chosen", { bubbles: true, detail: { ...place, text: asText(place) } }));
    }

    show(view, place, isBeingEdited) {
      const points = onMap(place);
      this.mark?.remove();
      if (points.length > 1) view.map.fitBounds(L.latLngBounds(points).pad(0.2), { maxZoom: 18, animate: false });
      else view.map.setView(points[0], ZOOMS[place.kind] ?? 17, { animate: false });
      if (isBeingEdited || place.kind === "town") return;
      this.mark = (points.length > 1 ? L.polyline(points, CHOSEN) : L.circleMarker(points[0], CHOSEN)).addTo(view.map);
    }

    findStretch() {
      const [from, to] = [...this.element.querySelectorAll("[data-end]")].map((input) => input.value.trim());
      if (from && to) this.find("", { q: `${from} to ${to}` });
      else this.status.textContent = "Give both route positions, such as 01N-0262/11.50 and 12.10.";
    }

    async startClicking() {
      const { view } = this;
      if (this.ends) this.stopClicking();
      if (!view || view.map.getZoom() < CLOSE_ENOUGH) {
        this.status.textContent = "First find a place near the work, or zoom the map in to it.";
        return;
      }
      view.map.pm?.disableDraw();
      this.element.querySelector("details").open = false;
      if (!this.listening) {
        view.map.on("click", ({ latlng }) => this.clicked(latlng));
        view.onEnter((latlng) => this.clicked(latlng));
        view.element.addEventListener("keydown", ({ key }) => key === "Escape" && this.ends && this.stopClicking());
      }
      this.listening = true;
      const guide = (this.guide = L.layerGroup().addTo(view.map));
      this.setClicking([], "Click the highway where the stretch starts. By keyboard, move the cross with the arrow keys and press Enter. Escape stops.");
      view.map.getContainer().focus();
      const { results } = await this.ask("highways/", { near: RoadnoiseMaps.toNztm(view.map.getCenter()) }).catch(() => ({ results: [] }));
      for (const line of results) guide.addLayer(L.polyline(onMap(line), HIGHWAY));
    }

    setClicking(ends, message) {
      const { view } = this;
      this.ends = ends;
      view.busy = Boolean(ends);
      for (const name of ["map-aiming", "leaflet-crosshair"]) view.map.getContainer().classList.toggle(name, view.busy);
      this.status.textContent = "";
      view.say(message);
    }

    stopClicking() {
      this.guide.remove();
      this.setClicking(null, "");
    }

    clicked(latlng) {
      if (!this.ends) return;
      const ends = [...this.ends, RoadnoiseMaps.toNztm(latlng)];
      this.guide.addLayer(L.circleMarker(latlng, CHOSEN));
      if (ends.length < 2) return this.setClicking(ends, "Now click where it ends.");
      this.stopClicking();
      return this.find("stretch/", { start: ends[0], end: ends[1] });
    }

    act(action) {
      if (action === "search") this.find("", { q: this.input.value });
      if (action === "stretch") this.findStretch();
      if (action === "clicks") this.startClicking();
    }
  }

  const pickerOf = (target) => {
    const element = target.closest?.("[data-place-picker]");
    return element && (element.picker ??= new Picker(element));
  };
  document.addEventListener("click", ({ target }) => pickerOf(target)?.act(target.dataset.pick));
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("[data-place-picker] input")) return;
    // It would send the form that the box stands in.
    event.preventDefault();
    pickerOf(event.target).act("end" in event.target.dataset ? "stretch" : "search");
  });
  return true;
})();
