import { messageOf } from '../base/problem';
import type { QueryAnswer, QueryArgument, QueryName } from './views';

export interface QueryMessage<Name extends QueryName = QueryName> {
  type: 'query';
  id: number;
  name: Name;
  argument: QueryArgument<Name>;
}

export type ReplyMessage = { type: 'reply'; id: number } & ({ answer: unknown } | { failure: string });

export type Ask = <Name extends QueryName>(name: Name, argument: QueryArgument<Name>) => Promise<QueryAnswer<Name>>;

/** The asking end of a message channel: pairs each reply with its query. */
export class QueryChannel {
  private nextId = 1;
  private readonly waiting = new Map<number, { resolve: (answer: unknown) => void; reject: (error: Error) => void }>();

  constructor(private readonly send: (message: QueryMessage) => void) {}

  readonly ask: Ask = <Name extends QueryName>(name: Name, argument: QueryArgument<Name>) =>
    new Promise<unknown>((resolve, reject) => {
      const id = this.nextId++;
      this.waiting.set(id, { resolve, reject });
      this.send({ type: 'query', id, name, argument });
    }) as Promise<QueryAnswer<Name>>;

  receive(reply: ReplyMessage): void {
    const query = this.waiting.get(reply.id);
    this.waiting.delete(reply.id);
    if ('failure' in reply) query?.reject(new Error(reply.failure));
    else query?.resolve(reply.answer);
  }

  failAll(failure: string): void {
    for (const id of this.waiting.keys()) this.receive({ type: 'reply', id, failure });
  }
}

/** The answering end. Every query gets a reply, even if answering it fails. */
export async function replyTo({ id, name, argument }: QueryMessage, ask: Ask): Promise<ReplyMessage> {
  try {
    return { type: 'reply', id, answer: await ask(name, argument) };
  } catch (error) {
    return { type: 'reply', id, failure: messageOf(error) };
  }
}
