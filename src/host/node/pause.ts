/** Lets waiting messages in, such as one to cancel. */
export const pause = (): Promise<unknown> => new Promise(setImmediate);
