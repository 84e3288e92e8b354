import type { Part } from './part';

export const motion: Part = () => [];
