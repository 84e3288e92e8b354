/**
 * How far tags lie from the average tag, as standard deviations. What a tag is stuck to shifts its whole curve by
 * nearly a constant: on four real containers, by up to 0.8 m of slope and 9 dB between two of them.
 */
export const TAG_SPREAD = {
  /** Between kinds. A tag that has no kind is a kind of its own. */
  kind: { slopeM: 0.33, levelDb: 3.7 },
  /** Between the tags of one kind. */
  tag: { slopeM: 0.05, levelDb: 1 },
};
