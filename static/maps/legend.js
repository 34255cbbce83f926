// The key under a map names its results. Tick-boxes for every layer are folded away beside it.
(() => {
  const maps = window.RoadnoiseMaps;

  // Returns a function that takes the layer's rows away again.
  maps.addToLegend = (view, layer, { name, style, type, background }) => {
    const box = maps.element("input", { type: "checkbox", checked: true });
    const key = maps.element("li", {}, maps.swatch(style, type), name);
    const choice = maps.element("li", {}, maps.element("label", {}, box, maps.swatch(style, type), name));
    box.addEventListener("change", () => {
      if (box.checked) layer.addTo(view.map);
      else layer.remove();
      key.hidden = !box.checked;
      view.restack();
    });
    if (!background) view.element.querySelector(".map-legend").prepend(key);
    view.element.querySelector(".map-layers ul").prepend(choice);
    return () => [key, choice].forEach((row) => row.remove());
  };
})();
