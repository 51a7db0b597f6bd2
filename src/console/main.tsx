import 'uplot/dist/uPlot.min.css';
import './styles/base.css';
import './styles/layout.css';
import './styles/components.css';
import './styles/plots.css';
import { render } from 'preact';
import { App } from './app.js';

render(<App />, document.body);
