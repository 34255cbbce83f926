// Reads a scene on standard input and prints the milliseconds that Möbius takes for its receivers.
const { readFileSync } = require("node:fs");
const { createRequire } = require("node:module");

const { SIMFuncs } = createRequire(`${process.cwd()}/`)("@design-automation/mobius-sim-funcs");
const scene = JSON.parse(readFileSync(0, "utf8"));
const [west, south] = scene.origin;
const mobius = new SIMFuncs();
const positions = (points, z) => mobius.make.Position(points.map(([x, y]) => [x - west, y - south, z]));

const road = mobius.make.Polyline(positions(scene.roads[0].line, 0.5), "open");
const houses = scene.buildings.flatMap((house) =>
  mobius.make.Extrude(mobius.make.Polygon(positions(house.outline, 0)), house.height_m, 1, "quads"),
);
// Its sensors hear only what is in front of them, so each faces the road.
const sensors = scene.receivers.map(({ x, y, height_m }) => [
  [x - west, y - south, height_m],
  [0, scene.roads[0].line[Math.round((x - west) / 10)][1] > y ? 1 : -1, 0],
]);
const run = (some) => mobius.analyze.NoiseCRTN(some, houses, scene.search_radius_m, [road], 75, 10).noise_level;

run(sensors.slice(0, 10));
const started = performance.now();
const levels = run(sensors);
const elapsed = performance.now() - started;
if (levels.length !== sensors.length) throw new Error("Möbius did not answer for every receiver.");
console.log(elapsed);
