import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

/** Takes files dropped anywhere on the page: a near miss would otherwise make the browser open them. */
export function DropZone({ onFiles, children }: { onFiles(files: File[]): void; children: ComponentChildren }): VNode {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setHovering(event.type === 'dragover');
      if (event.type === 'drop') onFiles([...event.dataTransfer.files]);
    }
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, onDrag, { signal: listening.signal });
    }
    return () => listening.abort();
  }, [onFiles]);

  function takeChosen(input: HTMLInputElement): void {
    onFiles([...input.files!]);
    input.value = '';
  }
  return (
    <label class={hovering ? 'drop-zone hovering' : 'drop-zone'}>
      <input type="file" multiple class="unseen" onChange={(event) => takeChosen(event.currentTarget)} />
      {children}
    </label>
  );
}
