import type { Part } from './part';

export const layout: Part = () => [];
