// The little of OpenCV.js that the tracker uses. Its own types lack ArUco. Objects live in WebAssembly's memory until they are deleted.

export interface Mat {
  rows: number;
  data: Uint8Array;
  data32S: Int32Array;
  data32F: Float32Array;
  delete(): void;
}

interface MatVector {
  get(index: number): Mat;
  delete(): void;
}

export interface Dictionary {
  delete(): void;
}

export interface DetectorParameters {
  adaptiveThreshWinSizeMin: number;
  adaptiveThreshWinSizeMax: number;
  minMarkerPerimeterRate: number;
  polygonalApproxAccuracyRate: number;
  perspectiveRemovePixelPerCell: number;
  perspectiveRemoveIgnoredMarginPerCell: number;
  minDistanceToBorder: number;
  delete(): void;
}

export interface ArucoDetector {
  detectMarkers(image: Mat, corners: MatVector, ids: Mat): void;
  delete(): void;
}

export interface OpenCv {
  [dictionary: `DICT_${string}`]: number;
  CV_8UC1: number;
  Mat: new (rows?: number, columns?: number, type?: number) => Mat;
  MatVector: new () => MatVector;
  aruco_DetectorParameters: new () => DetectorParameters;
  aruco_RefineParameters: new (distance: number, correction: number, checksAllOrders: boolean) => { delete(): void };
  aruco_ArucoDetector: new (dictionary: Dictionary, parameters: DetectorParameters, refining: object) => ArucoDetector;
  getPredefinedDictionary(name: number): Dictionary;
  generateImageMarker(dictionary: Dictionary, id: number, side: number, image: Mat, border: number): void;
}
