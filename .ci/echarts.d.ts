// The part of ECharts that the dashboard uses. The library itself comes from its webjar.
export function init(
  element: HTMLElement,
  theme: undefined,
  options: object,
): {
  setOption(option: object, replace: boolean): void;
  resize(): void;
  dispose(): void;
  dispatchAction(action: object): void;
};
