// A map with its legend and scale bar, which selects together with any table rows that share its keys.
(() => {
  const maps = window.RoadnoiseMaps;
  const NEW_ZEALAND = [[-47.3, 166.4], [-34.4, 178.6]];
  const HIGHLIGHT = { color: "#0b57d0", weight: 4, fill: false, interactive: false, pmIgnore: true, snapIgnore: true };
  const SMALLEST_PX = 100;
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;

  maps.element = (tag, properties = {}, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };

  const boundsOf = (shape) => shape.getBounds?.() ?? L.latLngBounds([shape.getLatLng()]);
  maps.centreOf = (shape) => boundsOf(shape).getCenter();

  class View {
    shapes = [];
    layers = [];
    undrawn = [];
    selected = [];
    swaps = 0;
    fitted = L.latLngBounds([]);
    everything = L.latLngBounds([]);

    constructor(element, layers) {
      this.element = element;
      this.map = L.map(element.querySelector(".map-canvas"), {
        renderer: L.canvas({ tolerance: 4, padding: 0.3 }),
        zoomSnap: 0.25, minZoom: 4, maxZoom: 21, scrollWheelZoom: false, trackResize: false,
        zoomAnimation: !calm, fadeAnimation: !calm, pmIgnore: false,
      }).setView([-41, 173], 5);
      this.map.attributionControl.setPrefix(false);
      this.highlight = L.layerGroup().addTo(this.map);
      L.control.scale({ imperial: false }).addTo(this.map);
      // The wheel scrolls the page until someone has chosen to use the map.
      this.map.on("focus click", () => this.map.scrollWheelZoom.enable());
      this.map.on("blur", () => this.fillsWindow || this.map.scrollWheelZoom.disable());
      this.paint = maps.painter(this);
      maps.addTiles(this, JSON.parse(element.dataset.basemap || "null"));
      // Fitted before anything is on the map, so that thousands of shapes are projected and painted only once.
      layers.forEach((layer) => this.addLayer(layer));
      this.fit();
      this.draw();
      this.addFitButton();
      this.linkRows();
      document.addEventListener("map:panel-closed", () => this.choose([]));
      new ResizeObserver(() => this.resized()).observe(this.map.getContainer());
    }

    say(message) {
      this.element.querySelector(".map-status").textContent = message;
    }

    // The keyboard's click: Enter, at the centre of the map.
    onEnter(act) {
      this.map.on("keypress", ({ originalEvent: { key, target } }) => {
        if (key === "Enter" && target === this.map.getContainer()) setTimeout(() => act(this.map.getCenter()));
      });
    }

    resized() {
      if (this.map.getContainer().clientWidth < SMALLEST_PX) return;
      const wasHidden = this.map.getSize().x < SMALLEST_PX;
      // Without panning, so that nothing moves under the pointer when the legend gains a line.
      this.map.invalidateSize({ pan: wasHidden });
      if (wasHidden) this.fit();
    }

    addLayer({ name, style, fit, features, background, credit }) {
      if (credit) this.map.attributionControl.addAttribution(maps.creditHtml(credit));
      const group = L.featureGroup(features.map((feature) => maps.shape(feature, style)));
      group.eachLayer((shape) => this.shapes.push(shape));
      group.on("click", ({ propagatedFrom, latlng, originalEvent }) => {
        if (this.busy) return;
        if (!this.gathers?.(propagatedFrom, originalEvent)) this.select(propagatedFrom, latlng);
      });
      const bounds = group.getBounds();
      this.everything.extend(bounds);
      if (fit) this.fitted.extend(bounds);
      const unlist = name && maps.addToLegend(this, group, { name, style, type: features[0].type, background });
      this.layers.push({ name, group, background, unlist });
      this.undrawn.push(group);
    }

    draw() {
      this.undrawn.splice(0).forEach((group) => group.addTo(this.map));
      this.paint();
    }

    // Swaps the results for others and keeps the view. Only the latest request counts.
    async show(source) {
      const swap = ++this.swaps;
      this.element.setAttribute("aria-busy", "true");
      try {
        const layers = await maps.layersOf(source);
        if (swap !== this.swaps) return;
        const wasEmpty = !this.everything.isValid();
        this.removeLayers(({ name, background }) => !background || layers.some((layer) => layer.name === name));
        this.fitted = L.latLngBounds([]);
        layers.forEach((layer) => this.addLayer(layer));
        this.map.closePopup();
        this.mark([]);
        if (wasEmpty && this.everything.isValid()) this.fit();
        this.draw();
        this.element.dispatchEvent(new CustomEvent("map:shown", { bubbles: true }));
      } catch {
        this.say("The map could not be brought up to date. Reload the page.");
      } finally {
        if (swap === this.swaps) this.element.removeAttribute("aria-busy");
      }
    }

    removeLayers(isUnwanted) {
      const gone = new Set();
      for (const { group, unlist } of this.layers.filter(isUnwanted)) {
        group.remove().eachLayer((shape) => gone.add(shape));
        if (unlist) unlist();
      }
      this.layers = this.layers.filter((layer) => !isUnwanted(layer));
      this.shapes = this.shapes.filter((shape) => !gone.has(shape));
    }

    restack() {
      this.shapes.forEach((shape) => this.map.hasLayer(shape) && shape.bringToFront());
      this.paint();
    }

    addFitButton() {
      const button = maps.element("button", { type: "button", className: "map-fit", textContent: "Show all" });
      L.DomEvent.disableClickPropagation(button).on(button, "click", () => this.fit(this.everything));
      Object.assign(L.control({ position: "topright" }), { onAdd: () => button }).addTo(this.map);
    }

    fit(wanted = this.fitted) {
      const bounds = [wanted, this.fitted, this.everything].find((candidate) => candidate.isValid());
      if (this.map.getSize().x < SMALLEST_PX) return;
      this.map.fitBounds(bounds ?? NEW_ZEALAND, { padding: [24, 24], maxZoom: 18, animate: false });
      this.paint();
    }

    mark(shapes) {
      this.selected = shapes;
      this.highlight.clearLayers();
      for (const { item, look } of shapes) {
        const Outline = { point: L.CircleMarker, line: L.Polyline, polygon: L.Polygon }[item.type];
        this.highlight.addLayer(new Outline(item.at, { ...HIGHLIGHT, radius: look.radius + 6 }));
      }
    }

    choose(shapes) {
      this.mark(shapes);
      const keys = [...new Set(shapes.map(({ item }) => item.key))];
      this.element.dispatchEvent(new CustomEvent("map:select", { bubbles: true, detail: { keys } }));
    }

    // With `glance`, as when the keyboard passes over a row, no panel opens.
    select(shape, clickedAt, glance = false) {
      const { item } = shape;
      if (glance) this.mark([shape]);
      else this.choose([shape]);
      const at = (item.type === "point" && item.at) || clickedAt || boundsOf(shape).getCenter();
      if (!clickedAt && !this.map.getBounds().pad(-0.1).contains(at)) this.map.panTo(at, { animate: false });
      const hasPanel = item.panel && document.getElementById("map-panel");
      if (hasPanel && !glance) maps.openPanel(item.panel);
      else if (item.label && !hasPanel) this.map.openPopup(popup(item), at, { offset: [0, -4] });
      this.say([item.label, item.detail].filter(Boolean).join(": "));
      for (const row of document.querySelectorAll("[data-map-key]")) {
        const chosen = row.classList.toggle("map-selected", row.dataset.mapKey === item.key);
        if (chosen && clickedAt && !hasPanel) reveal(row);
      }
    }

    linkRows() {
      for (const row of document.querySelectorAll("[data-map-prefix] tr[data-id]")) {
        row.dataset.mapKey = `${row.closest("[data-map-prefix]").dataset.mapPrefix}-${row.dataset.id}`;
      }
      const follow = (event) => {
        const key = event.target.closest?.("[data-map-key]")?.dataset.mapKey;
        const shape = key && this.shapes.findLast(({ item }) => item.key === key);
        const glance = event.type === "focusin" || Boolean(event.target.closest("a, button, input, label, summary"));
        if (shape && this.element.isConnected && !(glance && this.selectsMany)) this.select(shape, null, glance);
      };
      document.addEventListener("click", follow);
      document.addEventListener("focusin", follow);
    }
  }

  // Scrolls a table that has its own scroll bar, but never the page: that would take the map out of sight.
  function reveal(row) {
    for (let pane = row.parentElement; pane && pane !== document.body; pane = pane.parentElement) {
      if (pane.scrollHeight > pane.clientHeight + 1) {
        pane.scrollTop += row.getBoundingClientRect().top - pane.getBoundingClientRect().top - pane.clientHeight / 2;
      }
    }
  }

  function popup({ label, detail, url }) {
    const title = url ? maps.element("a", { href: url, textContent: label }) : label;
    return maps.element("div", { className: "map-popup" }, maps.element("strong", {}, title), detail ?? "");
  }

  maps.openPanel = (url, values) =>
    htmx.ajax(values ? "POST" : "GET", url, { source: "#map-panel", target: "#map-panel", swap: "innerHTML", values });

  maps.start = async (element, layers) => {
    const view = new View(element, layers);
    element.view = view;
    view.say("");
    for (const plugin of maps.plugins) await plugin(view);
    // Anything swapped into the page may bring new results, and may have arrived before the map was ready.
    const follow = () => {
      if (!element.isConnected) return;
      for (const asked of document.querySelectorAll("[data-map-show]")) {
        view.show(asked.dataset.mapShow ? { url: asked.dataset.mapShow } : maps.inlineMap(asked));
        delete asked.dataset.mapShow;
      }
    };
    document.addEventListener("htmx:afterSettle", follow);
    follow();
  };
})();
