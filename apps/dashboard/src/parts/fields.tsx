import { Lock, Trash2, Upload } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { canEdit } from '../state/layout';
import { useAction } from '../state/use-action';
import { Problem } from './notice';

export function InConfig(): JSX.Element {
  return (
    <span class="in-config" title="To change it, edit the config file and restart.">
      <Lock size={12} />
      Set in the config file
    </span>
  );
}

interface FieldProps {
  label: string;
  value: string;
  /** A unit, which also brings up a phone's number pad. */
  suffix?: string;
  placeholder?: string;
}

/** A field of a form. */
export function Field(
  props: FieldProps & { onInput: (text: string) => void; isOptional?: boolean; takesFocus?: boolean },
): JSX.Element {
  const { label, value, suffix, placeholder, onInput, isOptional, takesFocus } = props;
  return (
    <label class="field">
      {label}
      <span class={suffix && 'suffixed'}>
        <input
          ref={takesFocus ? focusOnce : undefined}
          required={!isOptional}
          autocomplete="off"
          spellcheck={false}
          inputMode={suffix ? 'decimal' : undefined}
          placeholder={placeholder}
          value={value}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
        {suffix && <span aria-hidden="true">{suffix}</span>}
      </span>
    </label>
  );
}

/** A setting that is saved on Enter, or when the focus leaves it. What was typed stays if the server refuses it. */
export function SavedField(
  props: FieldProps & { isInConfig?: boolean; onSave: (text: string) => Promise<unknown> },
): JSX.Element {
  const { label, value, suffix, placeholder, isInConfig, onSave } = props;
  const [typed, setTyped] = useState<string>();
  const action = useAction();
  function save(): void {
    if (typed === undefined || action.busy) return;
    action.run(async () => {
      if (typed.trim() !== value) await onSave(typed.trim());
      setTyped(undefined);
    });
  }
  return (
    <div class="saved-field">
      <label class="field">
        {label}
        <span class={suffix && 'suffixed'}>
          <input
            autocomplete="off"
            spellcheck={false}
            placeholder={placeholder}
            disabled={isInConfig || !canEdit()}
            aria-invalid={action.problem !== undefined}
            value={typed ?? value}
            onInput={(event) => setTyped(event.currentTarget.value)}
            onBlur={save}
            onKeyDown={(event) => event.key === 'Enter' && save()}
          />
          {suffix && <span aria-hidden="true">{suffix}</span>}
        </span>
      </label>
      {action.problem && (
        <small class="bad" role="alert">
          {action.problem}
        </small>
      )}
    </div>
  );
}

/** A form that shows why the server refused it. */
export function Form({
  onSubmit,
  children,
}: {
  onSubmit: () => Promise<unknown>;
  children: ComponentChildren;
}): JSX.Element {
  const action = useAction();
  return (
    <form
      class="form"
      aria-busy={action.busy}
      onSubmit={(event) => {
        event.preventDefault();
        if (!action.busy) action.run(onSubmit);
      }}
    >
      {children}
      <Problem text={action.problem} />
    </form>
  );
}

function focusOnce(element: HTMLElement | null): void {
  element?.focus();
}

/** Asks once more before it removes `what`. */
export function RemoveButton({
  what,
  hasText,
  onRemove,
}: {
  what: string;
  /** Spelled out, and not only an icon. */
  hasText?: boolean;
  onRemove: () => Promise<unknown>;
}): JSX.Element {
  const [isAsking, setIsAsking] = useState(false);
  const action = useAction();
  if (!isAsking) {
    return (
      <button
        type="button"
        class={hasText ? 'small' : 'icon'}
        aria-label={`Remove ${what}`}
        onClick={() => setIsAsking(true)}
      >
        <Trash2 size={hasText ? 14 : 16} />
        {hasText && `Remove ${what}`}
      </button>
    );
  }
  return (
    <span class="actions confirm">
      <button
        type="button"
        class="small danger"
        disabled={action.busy}
        onClick={() => action.run(() => onRemove().then(() => setIsAsking(false)))}
      >
        Remove
      </button>
      <button type="button" class="small" ref={focusOnce} onClick={() => setIsAsking(false)}>
        Keep
      </button>
      <Problem text={action.problem} />
    </span>
  );
}

interface FileProps {
  accept: string;
  isPrimary?: boolean;
  onFile: (file: File) => void;
  children: string;
}

export function FileButton({ accept, isPrimary, onFile, children }: FileProps): JSX.Element {
  return (
    <label class={isPrimary ? 'button primary file' : 'button file'}>
      <Upload size={16} />
      {children}
      <input
        type="file"
        accept={accept}
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          // So that the same file can be chosen again, once it has been mended.
          currentTarget.value = '';
          if (file) onFile(file);
        }}
      />
    </label>
  );
}
