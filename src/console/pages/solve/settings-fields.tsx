import type { VNode } from 'preact';
import { apiUrl } from '../../api/client.js';
import { useGet } from '../../api/hooks.js';
import { useSeriesNames } from '../../api/solution-series.js';
import type { Page } from '../../api/types.js';
import { Checkbox, Select } from '../../components/fields.js';
import type { SolveSettings } from './solve-settings.js';

interface Props {
  settings: SolveSettings;
  showsOptions?: boolean;
  onChange(settings: SolveSettings): void;
}

export function SettingsFields({ settings, showsOptions, onChange }: Props): VNode {
  const presets = useGet<Page<{ name: string; description: string }>>('/v1/presets').data?.items ?? [];
  const seriesNames = useSeriesNames();
  const change = (changes: Partial<SolveSettings>): void => onChange({ ...settings, ...changes });
  const description = presets.find(({ name }) => name === settings.preset)?.description;
  return (
    <>
      <div class="controls">
        <Select
          label="Preset"
          none="Automatic"
          choices={presets.map(({ name }) => name)}
          value={settings.preset}
          onChange={(preset) => change({ preset })}
        />
        {Object.keys(seriesNames).length > 0 && (
          <Select
            label="Solution series"
            none="None"
            choices={seriesNames}
            value={settings.solutionSeries}
            onChange={(solutionSeries) => change({ solutionSeries })}
          />
        )}
        <Checkbox label="Publish the result" checked={settings.publish} onChange={(publish) => change({ publish })} />
      </div>
      <p class="muted">{description ?? 'Each session gets the preset of its type: standard, Intensive or VGOS.'}</p>
      <details open={showsOptions}>
        <summary>Further options</summary>
        <label class="field">
          <span>
            Options as JSON, over those of the preset. The <a href={apiUrl('/docs')}>API reference</a> lists them.
          </span>
          <textarea
            rows={showsOptions ? 16 : 5}
            spellcheck={false}
            placeholder='{"estimator": "least-squares"}'
            value={settings.optionsText}
            onInput={(event) => change({ optionsText: event.currentTarget.value })}
          />
        </label>
      </details>
    </>
  );
}
