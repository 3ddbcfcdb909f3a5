import type { ReplyMessage } from '../../src/run/query-channel';
import type { FromViewer, ToViewer, ViewerQueries } from '../../src/run/viewer-protocol';
import { EditorLink } from '../editor-link';

export const link = new EditorLink<ViewerQueries, FromViewer, Exclude<ToViewer, ReplyMessage>>();

export const ROW_HEIGHT = 19;
