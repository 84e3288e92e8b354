export type Flag = 0 | 1;

/** Each table's key. A table comes after those that it refers to. */
export type KeysOf<Tables> = { [Name in keyof Tables]: (keyof Tables[Name] & string)[] };
