// Selects any number of features, by shift-click, an area, all in view or a table's tick-boxes, to change at once.
window.RoadnoiseMaps.plugins.push((view) => {
  const maps = window.RoadnoiseMaps;
  const tools = document.querySelector("[data-select-many]");
  if (!tools) return;
  const { map } = view;
  const kinds = tools.dataset.kinds.split(" ");
  const isA = (kind, { item }) => item.key?.startsWith(`${kind}-`);
  const canGather = (shape) => kinds.some((kind) => isA(kind, shape));
  const ticks = () => document.querySelectorAll("[data-select-key]");
  const frame = L.rectangle([[0, 0], [0, 0]], { color: "#0b57d0", weight: 2, dashArray: "6 5", interactive: false });
  let keys = new Set();
  let corner = null;
  let framing = false;

  function gather(wanted) {
    keys = new Set(wanted);
    if (!keys.size) return maps.closePanel();
    view.selectsMany = true;
    view.mark(view.shapes.filter(({ item }) => keys.has(item.key)));
    for (const tick of ticks()) tick.checked = keys.has(tick.dataset.selectKey);
    view.say(`${keys.size.toLocaleString("en-NZ")} selected. Click others to add or remove them.`);
    return true;
  }

  const offerChange = () => keys.size && maps.openPanel(tools.dataset.selectMany, { keys: [...keys].join(",") });

  function toggle(key) {
    if (!keys.delete(key)) keys.add(key);
    gather(keys);
  }

  function gatherWithin(bounds) {
    const there = view.shapes.filter((shape) => canGather(shape) && map.hasLayer(shape) && bounds.contains(maps.centreOf(shape)));
    // Only the first kind that is there, so that sweeping up some homes leaves their sheds alone.
    const inside = kinds.map((kind) => there.filter((shape) => isA(kind, shape))).find((found) => found.length);
    if (!inside) return view.say("There is nothing to select there.");
    gather([...keys, ...inside.map(({ item }) => item.key)]);
    return offerChange();
  }

  function setFraming(on) {
    framing = view.busy = on;
    corner = null;
    frame.remove();
    map.getContainer().classList.toggle("map-aiming", on);
    map.getContainer().classList.toggle("leaflet-crosshair", on);
    tools.querySelector("[data-select=area]").setAttribute("aria-pressed", on);
    view.say(on ? "Click one corner of the area. By keyboard, use the arrow keys and Enter." : "");
    if (on) map.getContainer().focus({ preventScroll: true });
  }

  function placeCorner(at) {
    if (!framing) return;
    if (corner) {
      const bounds = L.latLngBounds(corner, at);
      setFraming(false);
      gatherWithin(bounds);
    } else {
      corner = at;
      frame.setBounds([at, at]).addTo(map);
      view.say("Now click the opposite corner.");
    }
  }

  view.gathers = (shape, { shiftKey, ctrlKey, metaKey }) => {
    if (!canGather(shape) || !(shiftKey || ctrlKey || metaKey || view.selectsMany)) return false;
    // One that was selected in the ordinary way is the first of the several.
    if (!view.selectsMany) keys = new Set(view.selected.filter(canGather).map(({ item }) => item.key));
    toggle(shape.item.key);
    offerChange();
    return true;
  };
  view.element.addEventListener("map:select", () => {
    if (view.selectsMany) view.say("");
    view.selectsMany = false;
    keys.clear();
    for (const tick of ticks()) tick.checked = false;
  });

  tools.addEventListener("click", ({ target }) => {
    const { select } = target.dataset;
    if (select && view.editor) maps.closePanel();
    if (select === "area") setFraming(!framing);
    if (select === "view") gatherWithin(map.getBounds());
  });
  document.addEventListener("change", ({ target }) => {
    if (!target.dataset.selectKey) return;
    toggle(target.dataset.selectKey);
    // An open form would still hold the earlier selection.
    if (document.getElementById("map-panel").firstElementChild) offerChange();
  });
  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-change-selected]") && !offerChange()) view.say("Tick at least one first.");
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && framing && setFraming(false));
  document.addEventListener("htmx:afterSettle", () => {
    for (const tick of ticks()) tick.checked = keys.has(tick.dataset.selectKey);
  });
  map.boxZoom.disable();
  map.on("click", ({ latlng }) => placeCorner(latlng));
  map.on("mousemove", ({ latlng }) => corner && frame.setBounds([corner, latlng]));
  map.on("move", () => corner && frame.setBounds([corner, map.getCenter()]));
  view.onEnter(placeCorner);
});
