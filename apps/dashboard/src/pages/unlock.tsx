import { KeyRound } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Empty, Problem } from '../parts/notice';
import { connection, request, token } from '../state/client';
import { replaceRoute, route } from '../state/route';
import { useAction } from '../state/use-action';

export function Unlock(): JSX.Element {
  const [text, setText] = useState('');
  const action = useAction();
  function submit(event: Event): void {
    event.preventDefault();
    action.run(async () => {
      // A header cannot carry other characters, and fetch would fail as if the server were down.
      token.value = /^[ -~]+$/.test(text) ? text.trim() : '';
      await request('layout').catch((error) => {
        throw connection.value === 'locked' ? new Error('That is not this server’s token.') : error;
      });
      if (route.value.page === 'unlock') replaceRoute('tags');
    });
  }
  return (
    <form class="card narrow" onSubmit={submit}>
      <Empty Icon={KeyRound} title="Enter the access token">
        <p class="muted">
          It is <code>http.token</code> in the server’s config, or <code>http.lookToken</code> if you only need to look.
          This browser will remember it.
        </p>
      </Empty>
      <label class="field">
        Token
        <input
          type="password"
          required
          autocomplete="current-password"
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </label>
      <Problem text={action.problem} />
      <button type="submit" class="primary" disabled={action.busy}>
        Unlock
      </button>
    </form>
  );
}
