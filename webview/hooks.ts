import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../src/base/problem';
import { host } from './host';

/** State that is still there when the panel is shown again. */
export function useSaved<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState(() => (host.recall(key) as Value | undefined) ?? initial);
  return [
    value,
    (next) => {
      host.save(key, next);
      setValue(next);
    },
  ];
}

/**
 * The last answer that `load` gave. It stays until the next arrives, so a rerun does not blank the view. One question
 * is out at a time: while a key is held down, those in between are never asked.
 */
export function useAnswer<Value>(load: () => Promise<Value> | undefined, inputs: unknown[]): Value | undefined {
  const [answer, setAnswer] = useState<Value>();
  const turn = useRef(Promise.resolve());
  useLayoutEffect(() => {
    let isWanted = true;
    turn.current = turn.current.then(async () => {
      if (isWanted) setAnswer(await load()?.catch(() => undefined));
    });
    return () => void (isWanted = false);
  }, inputs);
  return answer;
}

export function useSize(element: RefObject<HTMLElement | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) }),
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

export interface Work<Value> {
  /** The last that there was, until the next arrives. */
  answer?: Value;
  failure?: string;
  isPending: boolean;
}

/** For a question that takes more runs to answer. */
export function useWork<Value>(load: () => Promise<Value> | undefined, inputs: unknown[], delay = 0): Work<Value> {
  const [work, setWork] = useState<Work<Value>>({ isPending: true });
  useLayoutEffect(() => {
    let isWanted = true;
    const settle = (outcome: Omit<Work<Value>, 'isPending'>) => isWanted && setWork({ ...outcome, isPending: false });
    setWork(({ answer }) => ({ answer, isPending: true }));
    const timer = setTimeout(() => {
      Promise.resolve(load()).then(
        (answer) => settle({ answer }),
        (error: unknown) => settle({ failure: messageOf(error) }),
      );
    }, delay);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, inputs);
  return work;
}
