// How features, their labels and their legend symbols are painted.
(() => {
  const maps = window.RoadnoiseMaps;
  const CORNERS = {
    square: [[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
    triangle: [[0, -1.35], [1.25, 0.9], [-1.25, 0.9]],
    diamond: [[0, -1.3], [1.3, 0], [0, 1.3], [-1.3, 0]],
  };
  const MAX_LABELS = 300;

  function traceMarker(context, marker, x, y, radius) {
    context.beginPath();
    if (CORNERS[marker]) CORNERS[marker].forEach(([dx, dy]) => context.lineTo(x + dx * radius, y + dy * radius));
    else context.arc(x, y, radius, 0, 2 * Math.PI);
    context.closePath();
  }

  // Leaflet's canvas renderer draws only circles, and a verdict must not rest on colour alone.
  const Marker = L.CircleMarker.extend({
    _updatePath() {
      if (!this._renderer._drawing || this._empty()) return;
      const scale = Math.min(1, Math.max(0.6, (this._map.getZoom() - 12) / 5));
      traceMarker(this._renderer._ctx, this.options.marker, this._point.x, this._point.y, this._radius * scale);
      this._renderer._fillStroke(this._renderer._ctx, this);
    },
  });

  function pathOptions(style, type) {
    const point = type === "point";
    return {
      color: point && !style.fill ? "#ffffff" : style.colour,
      weight: point ? 1.25 : style.weight,
      stroke: point || style.weight > 0,
      dashArray: style.dashed && !point ? "7 6" : null,
      lineCap: style.dashed ? "butt" : "round",
      fillColor: style.fill ?? style.colour,
      fillOpacity: style.opacity ?? (point || style.fill ? 1 : 0.2),
      marker: style.marker,
      radius: style.radius,
      smoothFactor: 0.4,
    };
  }

  maps.shape = (feature, style) => {
    const options = {
      ...pathOptions(style, feature.type),
      interactive: Boolean(feature.label || feature.key),
      pmIgnore: true,
      snapIgnore: feature.type !== "line",
    };
    const Shape = { point: Marker, line: L.Polyline, polygon: L.Polygon }[feature.type];
    return Object.assign(new Shape(feature.at, options), { item: feature, look: style });
  };

  maps.swatch = (style, type) => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 48, height: 36, className: "map-swatch" });
    canvas.setAttribute("aria-hidden", "true");
    const context = canvas.getContext("2d");
    const options = pathOptions(style, type);
    context.scale(2, 2);
    Object.assign(context, { strokeStyle: options.color, fillStyle: options.fillColor, lineWidth: Math.min(options.weight, type === "line" ? 6 : 1.5) });
    context.setLineDash(options.dashArray ? [5, 3] : []);
    if (type === "point") traceMarker(context, style.marker, 12, 9.5, Math.min(style.radius, 6.5));
    else if (type === "line") [1, 23].forEach((x) => context.lineTo(x, 9));
    else context.rect(2, 2, 20, 14);
    context.globalAlpha = options.fillOpacity;
    context.fill();
    context.globalAlpha = 1;
    if (options.stroke) context.stroke();
    return canvas;
  };

  // Where a label goes: beside a point, in an area, or along the middle of a line's visible part.
  function anchor(map, shape) {
    if (shape.item.type === "point") return { ...map.latLngToContainerPoint(shape.getLatLng()), beside: true, angle: 0 };
    const { _southWest: low, _northEast: high } = shape.getBounds();
    const span = map.project(low).distanceTo(map.project(high));
    if (span < 40) return null;
    if (shape.item.type === "polygon") return { ...map.latLngToContainerPoint(shape.getCenter()), angle: 0 };
    const view = L.bounds([0, 0], map.getSize());
    const points = shape.getLatLngs().map((at) => map.latLngToContainerPoint(at));
    const pieces = points.slice(1).map((to, i) => L.LineUtil.clipSegment(points[i], to, view)).filter(Boolean);
    let left = pieces.reduce((sum, [a, b]) => sum + a.distanceTo(b), 0) / 2;
    if (left < shape.item.text.length * 3) return null;
    for (const [a, b] of pieces) {
      const length = a.distanceTo(b);
      if (length >= left) return { ...a.add(b.subtract(a).multiplyBy(left / length)), angle: Math.atan((b.y - a.y) / (b.x - a.x)) };
      left -= length;
    }
    return null;
  }

  function paintLabels(map, canvas, shapes) {
    const size = map.getSize();
    Object.assign(canvas, { width: size.x * devicePixelRatio, height: size.y * devicePixelRatio });
    Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
    const context = canvas.getContext("2d");
    Object.assign(context, { font: "600 11px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
    Object.assign(context, { fillStyle: "#1f2a30", strokeStyle: "rgba(255,255,255,0.9)", lineWidth: 3, lineJoin: "round" });
    const view = L.bounds([0, 0], size);
    const taken = [];
    for (const shape of shapes) {
      const at = map.hasLayer(shape) && anchor(map, shape);
      if (!at || !view.contains([at.x, at.y])) continue;
      const half = context.measureText(shape.item.text).width / 2 + 2;
      const x = at.x + (at.beside ? half + shape.look.radius : 0);
      const reach = [Math.abs(Math.cos(at.angle)) * half + 4, Math.abs(Math.sin(at.angle)) * half + 7];
      const box = L.bounds([x - reach[0], at.y - reach[1]], [x + reach[0], at.y + reach[1]]);
      if (taken.some((other) => other.overlaps(box))) continue;
      context.setTransform(new DOMMatrix().scale(devicePixelRatio).translate(x, at.y).rotate((at.angle * 180) / Math.PI));
      context.strokeText(shape.item.text, 0, 0);
      context.fillText(shape.item.text, 0, 0);
      if (taken.push(box) >= MAX_LABELS) break;
    }
  }

  // Returns a function that repaints whatever depends on the view: labels, and lines drawn at their true width.
  maps.painter = (view) => {
    const { map } = view;
    const canvas = L.DomUtil.create("canvas", "map-labels leaflet-zoom-hide", map.createPane("labels"));
    const paint = () => {
      const { shapes } = view;
      const metresPerPixel = map.distance(map.containerPointToLatLng([0, 0]), map.containerPointToLatLng([100, 0])) / 100;
      for (const shape of shapes.filter(({ item }) => item.width_m)) {
        shape.setStyle({ weight: Math.max(shape.look.weight, shape.item.width_m / metresPerPixel), lineCap: "butt" });
      }
      paintLabels(map, canvas, shapes.filter(({ item }) => item.text).reverse());
    };
    map.on("moveend resize", paint);
    return paint;
  };
})();
