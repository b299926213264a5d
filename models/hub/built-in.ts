import { ENTAILMENT_MODEL, FAST_MODEL, MULTILINGUAL_MODEL, STRONG_MODEL } from "../model-names.ts";

/** Exactly what is downloaded for a model that Quoth names itself. */
export interface Pin {
  commit: string;
  /** Each file's SHA-256. A file with none is checked against the one that the hub sends. */
  files: Record<string, string | undefined>;
  /** In `models/weights/`: the graph that its safetensors are filled into. */
  graph?: string;
}

export const PINS: Record<string, Pin | undefined> = {
  [STRONG_MODEL]: {
    commit: "2ab6fa8ea2d674564defd37171ae19079b864b33",
    graph: "granite.graph",
    files: {
      "config.json": "154518e6452854eb11123ce433d165f2773437aa0f36935d2204249b2c327198",
      "tokenizer.json": "6c8aaa9a542084f2457eab775d4eeb51f92a70c0fd9de28d5edb0ddec3c08d30",
      "tokenizer_config.json": "c16f1b07f93d05be753ec0acf8cb511d895a8bdb09669f6b156df81e3f96c2eb",
      "1_Pooling/config.json": "7fae3727656cff4a760964a58f1e4b31695c97c75d2e26346df32a87d494bbca",
      "sentence_bert_config.json": "23aa234ef6021d513cdf56947c07aaa6977000d85dcd1fd423f650b3382a39ca",
      "model.safetensors": "dcbfaf2ee50d358763cbc0c08e5b045ecbf6aeb02dc0e86ffb910029bf9ebb5f",
    },
  },
  [FAST_MODEL]: {
    commit: "751bff37182d3f1213fa05d7196b954e230abad9",
    files: {
      "config.json": "7135149f7cffa1a573466c6e4d8423ed73b62fd2332c575bf738a0d033f70df7",
      "tokenizer.json": "da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0",
      "tokenizer_config.json": "9261e7d79b44c8195c1cada2b453e55b00aeb81e907a6664974b4d7776172ab3",
      "onnx/model_quantized.onnx": "afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1",
    },
  },
  [MULTILINGUAL_MODEL]: {
    commit: "e8f8c211226b894fcb81acc59f3b34ba3efd5f42",
    files: {
      "config.json": "6300193cb75e01cf80c96decef7187dfb33094d97cc1490b7ead6ff134476e4e",
      "tokenizer.json": "2c3387be76557bd40970cec13153b3bbf80407865484b209e655e5e4729076b8",
      "tokenizer_config.json": "5036ea374ffedd706e3bef33e2e0d6953cb868ef8a490e76e32ba0faa37a6b9b",
      "1_Pooling/config.json": "4be450dde3b0273bb9787637cfbd28fe04a7ba6ab9d36ac48e92b11e350ffc23",
      "config_sentence_transformers.json": "b8c64b5cece00d8424b4896ea75b512b6008576088497609dfeb6bd63e6d36b8",
      "sentence_bert_config.json": "70f4448f31320443fe3557cacea5abf2dcc4915dda8c80646bec9f3bb0aa5a1f",
      "onnx/model_quint8_avx2.onnx": undefined,
      // For a store of version 0.1, whose vectors were made with it.
      "onnx/model.onnx": undefined,
    },
  },
  [ENTAILMENT_MODEL]: {
    commit: "b95119ce93d3e065de6214e38cd4a97b0f2f2c6d",
    graph: "entailment.graph",
    files: {
      "config.json": "8b0e41caff7567c0f53e6983f35591c3dec59507c9173ab125c5823394fb57f3",
      "tokenizer.json": "82139106e603ee4e1d5bc99d056ccbed5a92bc24848b1b5a7137c26e00d0dbf6",
      "tokenizer_config.json": "e06f5c3c435fc0255b08b5574cd574eec685390f60c85b27f83d785eb8ecaaa1",
      "model.safetensors": "ec9c5b6a08b60d7a01b465c7ed44b496244dfd1bed3274c95875a74cea89ab35",
    },
  },
};
