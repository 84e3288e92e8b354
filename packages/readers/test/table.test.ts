import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { decodeText } from '../src';
import { parseNumber, readTable } from '../src/tables';
import { fileWith } from './support';

async function numbersIn(contents: string | Uint8Array) {
  const table = await readTable(fileWith(contents));
  const rows: number[][] = [];
  for await (const batch of table.rows()) {
    rows.push(...batch.map(({ cells }) => cells.map((cell) => parseNumber(cell, table.decimalMark))));
  }
  return { header: table.header, rows };
}

const CLEAN = 'x,y\n1200,-0.5\n2.25,3\n';
const ROWS = [
  [1200, -0.5],
  [2.25, 3],
];

describe('a table', () => {
  it.each<[string, string | Uint8Array]>([
    ['semicolons and decimal commas', 'x;y\n1.200;-0,5\n2,25;3\n'],
    ['quoted decimal commas', 'x,y\n1200,"-0,5"\n"2,25",3\n'],
    ['thousands commas', 'x,y\n"1,200",-0.5\n2.25,3\n'],
    ['tabs and old line ends', 'x\ty\r1 200\t−0.5\r2.25\t3'],
    ['aligned columns', '   x     y\n1200  -0.5\n2.25     3\n'],
    ['titles, units and empty rows', 'Run 7\nDate,2025-03-14\n\nx,y\nMHz,rad\n1200,-0.5\n,\n \n# pause\n2.25,3\n'],
    ['a repeated header', 'x,y\n1200,-0.5\nx,y\n2.25,3\n'],
    ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
    ['UTF-16, big-endian and unmarked', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['UTF-32', Buffer.from(Uint32Array.from(`\uFEFF${CLEAN}`, (char) => char.charCodeAt(0)).buffer)],
    ['a title in a code page', Buffer.from(`Meßreihe\n${CLEAN}`, 'latin1')],
    ['gzip', gzipSync(CLEAN)],
  ])('may have %s', async (_, contents) => {
    expect(await numbersIn(contents)).toEqual({ header: ['x', 'y'], rows: ROWS });
  });

  it('learns from a long number what the comma in a short one means', async () => {
    expect((await numbersIn('x\ty\n1,234.5\t4,042\n')).rows).toEqual([[1234.5, 4042]]);
  });

  it('may have no header', async () => {
    expect(await numbersIn(CLEAN.slice(4))).toEqual({ header: [], rows: ROWS });
  });

  it('may have one column with decimal commas', async () => {
    expect(await numbersIn('x\n1,5\n2,25\n')).toEqual({ header: ['x'], rows: [[1.5], [2.25]] });
  });

  it('keeps its line numbers across chunks', async () => {
    const table = await readTable(
      fileWith(`x,y\r\n${Array.from({ length: 100_000 }, (_, i) => `${i + 2},0\r\n`).join('')}`),
    );
    let matching = 0;
    for await (const rows of table.rows()) matching += rows.filter(({ line, cells }) => cells[0] === `${line}`).length;
    expect(matching).toBe(100_000);
  });

  it.each<[string | Uint8Array, RegExp]>([
    ['', /is empty/],
    ['\uFEFF \n', /is empty/],
    ['PK\x03\x04 sheet', /workbook/],
    [Buffer.from([1, 2, 3, 4, 0, 0, 200]), /not a text file/],
    [gzipSync(CLEAN).subarray(0, 20), /cut off/],
  ])('names what is wrong with a file: %#', async (contents, message) => {
    await expect(readTable(fileWith(contents))).rejects.toThrow(message);
  });
});

it('decodes text without its byte-order mark', () => {
  expect(['utf8', 'utf16le'].map((name) => decodeText(Buffer.from('\uFEFFKüche', name as 'utf8')))).toEqual([
    'Küche',
    'Küche',
  ]);
});
