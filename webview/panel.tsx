import type { FromPanel } from '../src/run/panel-protocol';
import type { RunQueries } from '../src/run/views';
import { startApp } from './app';
import { EditorLink } from './editor-link';
import type { PanelEvent } from './host';

const { send, ask, listen, recall, save } = new EditorLink<RunQueries, FromPanel, PanelEvent>();
startApp({ isLive: true, send, ask, listen, recall, save });
