import type { ReplyMessage } from '../../src/base/query-channel';
import type { FromViewer, ToViewer, ViewerQueries } from '../../src/protocol/viewer';
import { EditorLink } from '../editor-link';

export const link = new EditorLink<ViewerQueries, FromViewer, Exclude<ToViewer, ReplyMessage>>();

export const ROW_HEIGHT = 19;
