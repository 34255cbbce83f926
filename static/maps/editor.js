// Keeps a shape drawn on the map and the coordinates in a form's text box the same.
(() => {
  const maps = window.RoadnoiseMaps;
  const TOOLS = { point: "CircleMarker", line: "Line", polygon: "Polygon" };
  const HINTS = {
    point: "Click the map to place the point.",
    line: "Click each point along the line, then choose Finish.",
    polygon: "Click each corner, then choose Finish.",
  };
  const BY_KEYBOARD = "By keyboard, move the cross with the arrow keys and press Enter.";
  L.PM.setOptIn(true);

  class Editor {
    constructor(view, tools) {
      Object.assign(this, { view, tools, map: view.map, box: document.getElementById(tools.dataset.editor) });
      this.kinds = [...tools.querySelectorAll("[data-draw]")].map((button) => button.dataset.draw);
      this.look = view.editingLook;
      this.snappable = this.box.dataset.snap !== "off";
      this.box.addEventListener("input", () => this.read());
      this.box.addEventListener("change", () => this.writing || this.frame());
      tools.addEventListener("click", ({ target }) => this.act(target.dataset));
      this.read();
      if (view.element.contains(tools)) this.frame();
      else if (!this.shape && this.kinds.length === 1 && tools.closest("#map-panel") && tools.checkVisibility()) this.act({ draw: this.kinds[0] });
    }

    close() {
      this.map.pm.disableDraw();
      this.shape?.remove();
      this.view.say("");
    }

    act({ draw, action }) {
      if (draw) {
        this.map.pm.disableDraw();
        this.map.closePopup().pm.enableDraw(TOOLS[draw], { continueDrawing: false, snappable: this.snappable });
        this.map.getContainer().focus({ preventScroll: true });
        if (!this.view.fillsWindow) this.map.getContainer().scrollIntoView({ block: "nearest" });
        this.setDrawing(draw);
      }
      const tool = this.map.pm.Draw[TOOLS[this.drawing]];
      if (action === "finish") tool._finishShape();
      if (action === "undo") tool._removeLastVertex();
      if (action === "cancel") this.map.pm.disableDraw();
    }

    // Geoman puts a point where it last saw the pointer.
    place(latlng) {
      const kind = this.drawing;
      for (const type of ["mousemove", "click"]) this.map.fire(type, { latlng, originalEvent: {} });
      if (kind !== "point") this.view.say(`Point added at ${maps.toNztm(latlng).join(", ")}. Add the next, or go back to Finish.`);
    }

    setDrawing(kind) {
      const toolHadFocus = this.tools.contains(document.activeElement);
      this.drawing = this.view.busy = kind;
      this.map.getContainer().classList.toggle("map-aiming", Boolean(kind));
      for (const button of this.tools.querySelectorAll("[data-action]")) {
        button.hidden = !kind || (kind === "point" && button.dataset.action !== "cancel");
      }
      for (const button of this.tools.querySelectorAll("[data-draw]")) button.hidden = button.dataset.draw === kind;
      const byKeyboard = this.map.getContainer().matches(":focus-visible");
      if (kind) this.view.say(byKeyboard ? `${HINTS[kind]} ${BY_KEYBOARD}` : HINTS[kind]);
      else if (toolHadFocus) this.tools.querySelector("[data-draw]").focus({ preventScroll: true });
    }

    drawn(layer) {
      layer.remove();
      this.write(layer);
      this.read();
    }

    write(shape) {
      const closed = shape instanceof L.Polygon;
      const rings = closed ? shape.getLatLngs().map((ring) => [...ring, ring[0]]) : [shape.getLatLngs?.() ?? [shape.getLatLng()]];
      const lines = (ring) => ring.map((at) => maps.toNztm(at).join(", ")).join("\n");
      this.box.value = rings.map(lines).join("\n\n");
      this.describe(shape);
      this.writing = true;
      this.box.dispatchEvent(new Event("change", { bubbles: true }));
      this.writing = false;
    }

    read() {
      this.shape?.remove();
      this.shape = null;
      const rings = this.box.value.trim().split(/\n\s*\n/).map((ring) => ring.split("\n").map(maps.readPlace));
      if (rings.flat().includes(null)) return;
      const [outer] = rings;
      const area = this.kinds.includes("polygon") && outer.length > 2 && (outer[0].equals(outer.at(-1)) || !this.kinds.includes("line"));
      if (outer.length === 1) this.shape = L.circleMarker(outer[0], this.look);
      else this.shape = area ? L.polygon(rings, this.look) : L.polyline(rings.flat(), this.look);
      this.shape.addTo(this.map).on("pm:edit pm:dragend", () => this.write(this.shape));
      this.shape.pm.enable({ removeLayerBelowMinVertexCount: false, preventMarkerRemoval: outer.length === 1, limitMarkersToCount: 200, snappable: this.snappable });
      this.describe(this.shape);
    }

    describe(shape) {
      if (shape.getLatLng) return this.view.say("Point placed. Drag it to move it.");
      const hint = "Drag a handle to move it, or right-click one to remove it.";
      if (shape instanceof L.Polygon) return this.view.say(`Area drawn. ${hint}`);
      const points = shape.getLatLngs().map((at) => L.point(maps.toNztm(at)));
      const metres = points.slice(1).reduce((sum, point, i) => sum + point.distanceTo(points[i]), 0);
      return this.view.say(`Line of ${Math.round(metres).toLocaleString("en-NZ")} m. ${hint}`);
    }

    frame() {
      if (!this.shape) return;
      this.view.fitted = L.featureGroup([this.shape]).getBounds().pad(0.15);
      this.view.fit();
    }
  }

  // Handles cannot be moved by keyboard, so they stay out of its way: the coordinates box does the same job.
  function quieten(handle) {
    handle.removeAttribute("role");
    handle.removeAttribute("tabindex");
  }

  // A map has one editor at a time: its own, or that of a field which is elsewhere on the page.
  function follow(view) {
    const elsewhere = [...document.querySelectorAll("[data-editor]")].find((tools) => !tools.closest(".map"));
    const tools = view.element.querySelector("[data-editor]") ?? elsewhere;
    if (!view.element.isConnected || view.editor?.tools === tools) return;
    view.editor?.close();
    view.editor = tools && new Editor(view, tools);
  }

  maps.plugins.push((view) => {
    const { map } = view;
    if (!map.pm || !view.element.dataset.scripts.includes("editor")) return;
    map.createPane("editor").classList.add("map-editor-pane");
    view.editingLook = { color: "#0b57d0", weight: 4, radius: 8, pmIgnore: false, renderer: L.svg({ pane: "editor" }) };
    map.pm.setGlobalOptions({ pathOptions: view.editingLook, templineStyle: view.editingLook, tooltips: false, snapDistance: 10 });
    map.on("pm:create", ({ layer }) => view.editor?.drawn(layer));
    map.on("pm:drawend", () => view.editor?.setDrawing(null));
    map.on("layeradd", ({ layer }) => layer.getElement?.()?.matches(".marker-icon") && quieten(layer.getElement()));
    view.onEnter((latlng) => view.editor?.drawing && view.editor.place(latlng));
    // Saving a line that is still being drawn means that it is finished.
    const finishFirst = ({ target }) => {
      const { drawing, tools } = view.editor ?? {};
      if (drawing && drawing !== "point" && target.contains(tools)) view.editor.act({ action: "finish" });
    };
    document.addEventListener("submit", finishFirst, true);
    document.addEventListener("htmx:afterSettle", () => follow(view));
    document.addEventListener("map:panel-closed", () => follow(view));
    follow(view);
  });
})();
