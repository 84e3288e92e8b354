import { MAX_KEPT_TEXT_LENGTH, MAX_MESSAGE_BYTES } from '../limits';

export interface Piece {
  /** `whole` has matching brackets, and `text` stands outside any. */
  kind: 'whole' | 'text' | 'cut' | 'too-long';
  text: string;
  line: number;
}

/**
 * Splits a stream of JSON lines, indented objects or arrays into its objects, without parsing them.
 * A damaged object ends at a line break inside a string, or where a line begins with a bracket.
 */
export class JsonSplitter {
  private state: 'between' | 'text' | 'value' = 'between';
  private held = '';
  private tooLong = false;
  private depth = 0;
  private quote = '';
  private escaped = false;
  private inArray = false;
  private previous = '\n';
  private line = 1;
  private startLine = 1;

  /** In a log, an object may begin in the middle of a line of text. */
  constructor(
    private readonly onPiece: (piece: Piece) => void,
    private readonly isLog: boolean = false,
  ) {}

  write(chunk: string): void {
    let from = 0;
    for (let at = 0; at < chunk.length; at++) {
      const char = chunk[at];
      if (this.state !== 'between' && this.endsBefore(char)) {
        this.emit(this.state === 'text' ? 'text' : 'cut', chunk.slice(from, at));
      }
      if (this.state === 'between') {
        from = at;
        this.begin(char);
      } else if (this.state === 'value' && this.closes(char)) {
        this.emit('whole', chunk.slice(from, at + 1));
      }
      if (char === '\r' || (char === '\n' && this.previous !== '\r')) this.line += 1;
      this.previous = char;
    }
    if (this.state !== 'between') this.hold(chunk.slice(from));
  }

  end(): void {
    if (this.state !== 'between') this.emit(this.state === 'text' ? 'text' : 'cut', '');
    else if (this.inArray && !this.isLog) this.onPiece({ kind: 'cut', text: '', line: this.line });
  }

  private get atLineStart(): boolean {
    return this.previous === '\n' || this.previous === '\r';
  }

  private endsBefore(char: string): boolean {
    const lineEnds = char === '\n' || char === '\r';
    if (this.state === 'text') {
      return lineEnds || (char === '{' && (this.isLog || this.inArray)) || (char === ']' && this.inArray);
    }
    if (lineEnds) return this.quote !== '';
    return this.atLineStart && (char === '{' || char === '[' || (this.isLog && char >= '0' && char <= '9'));
  }

  private begin(char: string): void {
    this.startLine = this.line;
    if (char === '[' && (!this.inArray || this.atLineStart)) this.inArray = true;
    else if (char === ']' && this.inArray) this.inArray = false;
    else if (char === '{' || char === '[') {
      this.state = 'value';
      this.depth = 1;
    } else if (!/[\s,]/.test(char)) this.state = 'text';
  }

  private closes(char: string): boolean {
    if (this.escaped) this.escaped = false;
    else if (this.quote !== '') {
      if (char === this.quote) this.quote = '';
      else this.escaped = char === '\\';
    } else if (char === '"' || char === "'") this.quote = char;
    else if (char === '{' || char === '[') this.depth += 1;
    else if (char === '}' || char === ']') this.depth -= 1;
    return this.depth === 0;
  }

  private hold(text: string): void {
    if (this.tooLong) return;
    this.held += text;
    this.tooLong = this.held.length > MAX_MESSAGE_BYTES;
    if (this.tooLong) this.held = this.held.slice(0, MAX_KEPT_TEXT_LENGTH);
  }

  private emit(kind: Piece['kind'], rest: string): void {
    this.hold(rest);
    this.onPiece({ kind: this.tooLong ? 'too-long' : kind, text: this.held.trimEnd(), line: this.startLine });
    // The array that held a cut object has lost its end too.
    if (kind === 'cut') this.inArray = false;
    this.state = 'between';
    this.held = '';
    this.quote = '';
    this.tooLong = false;
    this.escaped = false;
  }
}
