// Reads the reference cases. Their strings have no escapes that matter, and null stands for NaN.
#pragma once

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace tests {

struct Json {
  double number = NAN;
  std::string text;
  std::string key;  // by which its object holds it
  std::vector<Json> items;

  [[nodiscard]] const Json* find(const std::string& name) const {
    for (const Json& item : items) {
      if (item.key == name) return &item;
    }
    return nullptr;
  }
  const Json& operator[](const std::string& name) const {
    if (const Json* item = find(name)) return *item;
    throw std::out_of_range("no " + name + " in the case");
  }
  [[nodiscard]] double get(const std::string& name, double otherwise = 0) const {
    return find(name) != nullptr && !std::isnan(find(name)->number) ? find(name)->number
                                                                    : otherwise;
  }
  [[nodiscard]] std::vector<double> values() const {
    std::vector<double> all(items.empty() ? 1 : 0, number);
    for (const Json& item : items) all.push_back(item.number);
    return all;
  }
  [[nodiscard]] std::vector<double> column(std::size_t index) const {
    std::vector<double> all;
    all.reserve(items.size());
    for (const Json& row : items) all.push_back(row.items.at(index).number);
    return all;
  }
};

inline Json read_json(std::istream& in) {
  Json json;
  const int first = (in >> std::ws).peek();
  if (first == '"') {
    std::getline(in.ignore(), json.text, '"');
  } else if (first == '[' || first == '{') {
    in.ignore();
    while ((in >> std::ws).peek() != (first == '[' ? ']' : '}')) {
      if (in.peek() == ',') in.ignore();
      const std::string key = first == '{' ? read_json(in).text : "";
      if (first == '{') in.ignore();
      json.items.emplace_back(read_json(in)).key = key;
    }
    in.ignore();
  } else if (first == 'n' || first == 't' || first == 'f') {
    if (first != 'n') json.number = first == 't' ? 1 : 0;
    in.ignore(first == 'f' ? 5 : 4);
  } else {
    in >> json.number;
  }
  if (!in) throw std::runtime_error("the reference cases cannot be read");
  return json;
}

inline std::vector<Json> cases(const std::string& name) {
  std::ifstream file(THRUSTLINE_DATA "/" + name + ".json");
  return read_json(file).items;
}

}  // namespace tests
