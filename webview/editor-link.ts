import { QueryChannel, type QueryMessage, type Questions, type ReplyMessage } from '../src/base/query-channel';

type SavedState = Record<string, unknown>;

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): SavedState | undefined;
  setState(state: SavedState): void;
};

/** A webview's messages to and from the extension. It may be made only once. */
export class EditorLink<Api extends Questions<Api>, Outgoing, Incoming extends { type: string }> {
  private readonly editor = acquireVsCodeApi();
  readonly send = (message: Outgoing | QueryMessage<Api> | { type: 'ready' }): void => this.editor.postMessage(message);
  private readonly queries = new QueryChannel<Api>(this.send);
  readonly ask = this.queries.ask;

  constructor() {
    // A view may ask as it first renders, and have its reply before the effect in which it starts to listen.
    window.addEventListener('message', ({ data }: MessageEvent<Incoming | ReplyMessage>) => {
      if (isReply(data)) this.queries.receive(data);
    });
  }

  readonly listen = (onEvent: (event: Incoming) => void): void => {
    window.addEventListener('message', ({ data }: MessageEvent<Incoming | ReplyMessage>) => {
      if (!isReply(data)) onEvent(data);
    });
    this.send({ type: 'ready' });
  };

  readonly recall = (key: string): unknown => this.editor.getState()?.[key];

  readonly save = (key: string, value: unknown): void =>
    this.editor.setState({ ...this.editor.getState(), [key]: value });
}

const isReply = (message: { type: string }): message is ReplyMessage => message.type === 'reply';
