import { messageOf } from './problem';

/** A set of questions: methods that each take one argument. Both it and the answer must survive being posted. */
export type Questions<Self> = { [Name in keyof Self]: (argument: never) => unknown };

export type ArgumentOf<Api extends Questions<Api>, Name extends keyof Api> = Parameters<Api[Name]>[0];
export type AnswerOf<Api extends Questions<Api>, Name extends keyof Api> = Awaited<ReturnType<Api[Name]>>;

export type Ask<Api extends Questions<Api>> = <Name extends keyof Api>(
  name: Name,
  argument: ArgumentOf<Api, Name>,
) => Promise<AnswerOf<Api, Name>>;

export interface QueryMessage<Api extends Questions<Api>> {
  type: 'query';
  id: number;
  name: keyof Api;
  argument: ArgumentOf<Api, keyof Api>;
}

export type ReplyMessage = { type: 'reply'; id: number } & ({ answer: unknown } | { failure: string });

/** The asking end of a message channel: pairs each reply with its query. */
export class QueryChannel<Api extends Questions<Api>> {
  private nextId = 1;
  private readonly waiting = new Map<number, { resolve: (answer: never) => void; reject: (error: Error) => void }>();

  constructor(private readonly send: (message: QueryMessage<Api>) => void) {}

  readonly ask: Ask<Api> = (name, argument) =>
    new Promise((resolve, reject) => {
      const id = this.nextId++;
      this.waiting.set(id, { resolve, reject });
      this.send({ type: 'query', id, name, argument });
    });

  receive(reply: ReplyMessage): void {
    const query = this.waiting.get(reply.id);
    this.waiting.delete(reply.id);
    if ('failure' in reply) query?.reject(new Error(reply.failure));
    else query?.resolve(reply.answer as never);
  }

  failAll(failure: string): void {
    for (const id of this.waiting.keys()) this.receive({ type: 'reply', id, failure });
  }
}

export function askDirectly<Api extends Questions<Api>>(api: Api): Ask<Api> {
  const ask = (name: keyof Api, argument: never) => new Promise((resolve) => resolve(api[name](argument)));
  return ask as Ask<Api>;
}

/** The answering end. Every query gets a reply, even if answering it fails. */
export async function replyTo<Api extends Questions<Api>>(
  { id, name, argument }: QueryMessage<Api>,
  ask: Ask<Api>,
): Promise<ReplyMessage> {
  try {
    return { type: 'reply', id, answer: await ask(name, argument) };
  } catch (error) {
    return { type: 'reply', id, failure: messageOf(error) };
  }
}
