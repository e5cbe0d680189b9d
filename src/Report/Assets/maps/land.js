// What lies under every map: the water, the land, the zones and the boroughs' outlines.
import { svgElement } from '../common/dom.js';
import { CITY_SHORES, OTHER_SHORES } from './shores.js';

// A ring is a longitude, a latitude, a longitude, and so on.
export function placesOf(ring) {
  return Array.from({ length: ring.length / 2 }, (_, place) => [ring[2 * place], ring[2 * place + 1]]);
}

export function shape(className, rings, viewport) {
  const pointOf = place => viewport.ground(place).map(metres => metres.toFixed(0));
  const d = rings.map(ring => `M${placesOf(ring).map(pointOf).join('L')}Z`).join('');
  return svgElement('path', { class: className, d });
}

// The loaded shapes draw the city. Without them, and outside it, the shores are rough.
export function landShapes(geography, viewport) {
  const hasShapes = geography.zones.length > 0;
  return [
    ...OTHER_SHORES.map(ring => shape('other-land', [ring], viewport)),
    ...(hasShapes ? [] : CITY_SHORES).map(ring => shape('land rough', [ring], viewport)),
    ...geography.zones.map(zone => shape('land', zone.rings, viewport)),
  ];
}

export const boroughOutlines = (geography, viewport) =>
  geography.boroughs.map(borough => shape('outline', borough.rings, viewport));

// The shores are New York's, so the map of another city's stations is plain land.
export function isNearNewYork([longitude, latitude]) {
  return Math.abs(longitude + 73.95) < 0.5 && Math.abs(latitude - 40.7) < 0.35;
}
