// Turns a click beside a road section into the distance along it.
window.RoadnoiseMaps.plugins.push((view) => {
  const maps = window.RoadnoiseMaps;
  const form = document.querySelector("[data-split]");
  const section = view.shapes.find(({ item }) => item.key === form.dataset.split);
  if (!section) return;
  const points = section.getLatLngs().map((at) => L.point(maps.toNztm(at)));
  const cut = L.circleMarker([0, 0], { radius: 8, color: "#1f2a30", fillColor: "#ffc233", fillOpacity: 1 });
  view.busy = true;

  view.map.on("click", ({ latlng }) => {
    const clicked = L.point(maps.toNztm(latlng));
    let travelled = 0;
    const places = points.slice(1).map((end, i) => {
      const at = L.LineUtil.closestPointOnSegment(clicked, points[i], end);
      const along = travelled + points[i].distanceTo(at);
      travelled += points[i].distanceTo(end);
      return { at, along, off: at.distanceTo(clicked) };
    });
    const { at, along } = places.reduce((best, place) => (place.off < best.off ? place : best));
    cut.setLatLng(maps.readPlace(`${at.x} ${at.y}`)).addTo(view.map);
    form.elements.at_m.value = Math.round(along);
    view.say(`${Math.round(along)} m from the start.`);
  });
});
