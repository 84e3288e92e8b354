import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clustersOf, radiusPx } from '../src/floor/tags/clusters';
import { boxAbout, overlaps, placeLabels } from '../src/floor/tags/labels';
import { cameraOn, extentOf, gapBetween, isInView, viewOf } from '../src/floor/view/view';

const coordinate = fc.integer({ min: -1500, max: 1500 }).map((centimetres) => centimetres / 100);
const places = fc.array(fc.tuple(coordinate, coordinate), { minLength: 1, maxLength: 300, size: 'max' });

test('every tag is in one cluster, which sits at their middle and touches no other', () => {
  fc.assert(
    fc.property(places, fc.integer({ min: 2, max: 400 }), fc.constantFrom(0, 12), (placesM, pxPerM, gapPx) => {
      const clusters = clustersOf([...placesM.keys()], (index) => placesM[index], pxPerM, gapPx);
      expect(clusters.flatMap(({ members }) => members).sort((a, b) => a - b)).toEqual([...placesM.keys()]);
      for (const [rank, { placeM, members }] of clusters.entries()) {
        expect(placeM[0]).toBeCloseTo(members.reduce((sum, index) => sum + placesM[index][0], 0) / members.length);
        const clearances = clusters
          .slice(0, rank)
          .map((other) => pxPerM * gapBetween(placeM, other.placeM) - radiusPx(other.members.length));
        expect(Math.min(...clearances)).toBeGreaterThanOrEqual(radiusPx(members.length) + gapPx - 1e-9);
      }
    }),
    { numRuns: 40 },
  );
});

test('tags that are a cluster from afar come apart close up', () => {
  const countsAt = (pxPerM) => clustersOf([0, 0.3, 5], (xM) => [xM, 0], pxPerM, 0).map(({ members }) => members.length);
  expect([1, 20, 100].map(countsAt)).toEqual([[3], [2, 1], [1, 1, 1]]);
});

test('labels stay in the frame, and cover neither a mark nor each other', () => {
  const frame = { width: 400, height: 300 };
  const mark = fc.record({
    at: fc.tuple(fc.nat(frame.width), fc.nat(frame.height)),
    width: fc.integer({ min: 10, max: 160 }),
    clearPx: fc.constant(7),
  });
  fc.assert(
    fc.property(fc.array(mark, { maxLength: 60, size: 'max' }), (marks) => {
      const dots = marks.map(({ at }) => boxAbout(at, 11));
      const labels = placeLabels(marks, dots, frame).filter(Boolean);
      if (marks.length === 1) expect(labels).toHaveLength(1);
      for (const [rank, label] of labels.entries()) {
        expect([...dots, ...labels.slice(0, rank)].filter((other) => overlaps(label, other))).toEqual([]);
        expect(Math.min(label.left, label.top)).toBeGreaterThanOrEqual(0);
        expect(label.left + label.width).toBeLessThanOrEqual(frame.width);
        expect(label.top + label.height).toBeLessThanOrEqual(frame.height);
      }
    }),
  );
});

test('a label that is blocked on the right goes to the left', () => {
  const [label] = placeLabels([{ at: [100, 50], width: 40, clearPx: 7 }], [boxAbout([120, 50], 10)], {
    width: 200,
    height: 100,
  });
  expect(label.left + label.width).toBe(93);
});

test('a camera shows all of an extent with y up, and a pixel leads back to its place', () => {
  fc.assert(
    fc.property(places, (placesM) => {
      const view = viewOf(cameraOn(extentOf(placesM), 640, 480, 1000), 640, 480);
      expect(placesM.every((placeM) => isInView(view, view.project(placeM)))).toBe(true);
      expect(gapBetween(view.placeAt(view.project(placesM[0])), placesM[0])).toBeLessThan(1e-9);
      expect(view.project([0, 1])[1]).toBeLessThan(view.project([0, 0])[1]);
    }),
  );
});
