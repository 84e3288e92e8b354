/** Tag names from a CSV file, as a spreadsheet or a person writes it. */
import { messageOf, type NamesImport, parseEpc, UserError } from '@tagrange/contract';
import { decodeText, isEncoding, MAX_NAME_LENGTH } from '@tagrange/readers';
import { type Table, tableIn } from '@tagrange/readers/tables';
import type { Settings } from '../schema';
import { folded, tagName } from './tags';

/** The headings of each column, best first. */
const HEADINGS = {
  epc: ['epc', 'epchex', 'epccode', 'tagepc', 'tagid', 'rfid', 'tag'],
  name: ['name', 'tagname', 'itemname', 'assetname', 'label', 'description', 'item', 'asset'],
};
const FIRST_ROW_WITHOUT_HEADER = /^\s*"?[\dA-F][\dA-F -]{3,}"?\s*([,;\t|])/i;
const HEAD_LENGTH = 128 * 1024;

function columnOf(header: string[], column: keyof typeof HEADINGS): number {
  const plain = header.map((cell) => folded(cell).replace(/[^a-z]/g, ''));
  return HEADINGS[column].map((heading) => plain.indexOf(heading)).find((index) => index >= 0) ?? -1;
}

const isHeader = (cells: string[]): boolean => columnOf(cells, 'epc') >= 0 && columnOf(cells, 'name') >= 0;

function tableOf(text: string): Table {
  async function* chunks(): AsyncGenerator<string> {
    yield text;
  }
  return tableIn({ path: 'The file', head: text.slice(0, HEAD_LENGTH), chunks }, isHeader);
}

/** A file whose first row begins with an EPC is given the header that it lacks, and so one more line. */
function findTable(text: string): { table: Table; addedLines: number } {
  if (text.startsWith('PK\x03\x04')) throw new UserError('This is a workbook or a zip archive. Save it as CSV.');
  const table = tableOf(text);
  if (isHeader(table.header)) return { table, addedLines: 0 };
  const separator = FIRST_ROW_WITHOUT_HEADER.exec(text.slice(0, 1000))?.[1];
  if (separator) return { table: tableOf(`epc${separator}name\n${text}`), addedLines: 1 };
  throw new UserError('The file needs a header row with the columns epc and name.');
}

function tagIn(cells: string[], header: string[]): { epc: string; name: string } {
  if (cells.slice(header.length).some((cell) => cell !== '')) {
    throw new UserError('The row has more cells than the header. Put a name that holds a separator in quotes.');
  }
  const [epcCell = '', nameCell = ''] = [cells[columnOf(header, 'epc')], cells[columnOf(header, 'name')]];
  if (/^\d([.,]\d+)?E\+\d+$/i.test(epcCell)) {
    throw new UserError(
      `A spreadsheet has rounded this EPC to ${epcCell}. Format the column as text, and enter it again.`,
    );
  }
  const epc = parseEpc(epcCell.normalize('NFKC').replace(/^0x/i, '').replaceAll(':', ''));
  const name = nameCell
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .normalize('NFC')
    .trim();
  if (name === '') throw new UserError('The name is empty.');
  if (name.length > MAX_NAME_LENGTH) throw new UserError(`The name is longer than ${MAX_NAME_LENGTH} characters.`);
  if (name.includes('\uFFFD'))
    throw new UserError('The name is not UTF-8. Save the file as "CSV UTF-8", or give its encoding.');
  return { epc, name };
}

/** The tags that the file names, and the rows that cannot be used. */
export async function readNames(
  bytes: Uint8Array,
  config: Settings,
  encoding?: string,
): Promise<{ tags: Settings['tags']; rejected: NamesImport['rejected'] }> {
  if (encoding !== undefined && !isEncoding(encoding)) {
    throw new UserError(`${JSON.stringify(encoding)} is not an encoding. Give one such as windows-1252.`);
  }
  const { table, addedLines } = findTable(decodeText(bytes, encoding));
  const names = new Map<string, string>();
  const rejected: NamesImport['rejected'] = [];
  for await (const rows of table.rows()) {
    for (const { line, cells, fault } of rows) {
      try {
        if (fault !== undefined) throw new UserError(fault);
        const { epc, name } = tagIn(cells, table.header);
        if ((tagName(config, epc) ?? name) !== name) throw new UserError(`The config file names ${epc}, and it wins.`);
        if ((names.get(epc) ?? name) !== name) throw new UserError(`An earlier row gives ${epc} another name.`);
        names.set(epc, name);
      } catch (error) {
        rejected.push({ line: line - addedLines, reason: messageOf(error) });
      }
    }
  }
  return { tags: [...names].map(([epc, name]) => ({ epc, name })), rejected };
}
