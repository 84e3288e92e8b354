import type { Part } from './part';

export const room: Part = () => [];
