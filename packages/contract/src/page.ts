export interface PageRequest {
  /** Everything, if absent. */
  limit?: number;
  offset?: number;
}

export interface Page<Item> {
  items: Item[];
  /** On all pages together. */
  total: number;
}
