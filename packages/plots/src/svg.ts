export const INK = '#1f2933';

/** One element. Attribute values are the library's own numbers and colours; users' words go through `text`. */
export function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const listed = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? pixels(value) : value}"`)
    .join('');
  return content === '' ? `<${name}${listed}/>` : `<${name}${listed}>${content}</${name}>`;
}

export function text(words: string, attributes: Record<string, string | number>): string {
  const escaped = words.replace(/\p{Cc}/gu, ' ').replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return element('text', attributes, escaped);
}

export function pixels(value: number): string {
  return String(Math.round(value * 10) / 10);
}
